//! Lists a crate's public items from its source. The `unreachable_pub` lint makes sure that
//! whatever is marked `pub` really is public.

use anyhow::Result;
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Fields, ImplItem, Item, Type, Visibility, parse_quote};
use xtask::shell;

/// The features, then the items in sorted order, so that moving one between files changes nothing.
pub(crate) fn list(folder: &Path) -> Result<String> {
    let (mut items, mut paths) = (Vec::new(), vec![folder.join("src")]);
    while let Some(path) = paths.pop() {
        if path.is_dir() {
            paths.extend(shell::entries(&path)?);
        } else {
            items.extend(syn::parse_file(&fs::read_to_string(&path)?)?.items);
        }
    }
    let private_types: BTreeSet<_> = items
        .iter()
        .filter_map(type_of)
        .filter(|(_, is_public)| !is_public)
        .map(|(name, _)| name)
        .collect();
    let public_types: BTreeSet<_> = items
        .iter()
        .filter_map(type_of)
        .filter(|(_, is_public)| *is_public)
        .map(|(name, _)| name)
        .collect();
    let is_hidden = |name: &String| private_types.contains(name) && !public_types.contains(name);
    let print = |mut item: Item| {
        Outline.visit_item_mut(&mut item);
        prettyplease::unparse(&syn::File { shebang: None, attrs: Vec::new(), items: vec![item] })
    };
    let listed: BTreeSet<_> =
        items.into_iter().flat_map(|item| public_parts(item, is_hidden)).map(print).collect();

    let manifest = fs::read_to_string(folder.join("Cargo.toml"))?;
    let features = manifest
        .lines()
        .skip_while(|line| *line != "[features]")
        .skip(1)
        .take_while(|line| !line.is_empty());
    Ok(features.map(|line| format!("// feature {line}\n")).chain(listed).collect())
}

fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

fn type_of(item: &Item) -> Option<(String, bool)> {
    match item {
        Item::Struct(item) => Some((item.ident.to_string(), is_public(&item.vis))),
        Item::Enum(item) => Some((item.ident.to_string(), is_public(&item.vis))),
        _ => None,
    }
}

/// The item if it is public; of an inherent `impl`, each public member on its own.
fn public_parts(item: Item, is_hidden: impl Fn(&String) -> bool) -> Vec<Item> {
    let visibility = match &item {
        Item::Impl(block) if block.trait_.is_some() => {
            let named = if let Type::Reference(reference) = &*block.self_ty {
                &reference.elem
            } else {
                &block.self_ty
            };
            let name = if let Type::Path(path) = &**named {
                path.path.segments.last().map(|last| last.ident.to_string())
            } else {
                None
            };
            let types = block
                .items
                .iter()
                .filter(|member| matches!(member, ImplItem::Type(_)))
                .cloned()
                .collect();
            return Vec::from_iter(
                (!name.iter().any(is_hidden))
                    .then(|| syn::ItemImpl { items: types, ..block.clone() }.into()),
            );
        }
        Item::Impl(block) => {
            let members = block.items.iter().filter(|member| match member {
                ImplItem::Fn(function) => is_public(&function.vis),
                ImplItem::Const(constant) => is_public(&constant.vis),
                _ => false,
            });
            return members
                .map(|member| syn::ItemImpl { items: vec![member.clone()], ..block.clone() }.into())
                .collect();
        }
        Item::Const(item) => &item.vis,
        Item::Enum(item) => &item.vis,
        Item::Fn(item) => &item.vis,
        Item::Mod(item) => &item.vis,
        Item::Static(item) => &item.vis,
        Item::Struct(item) => &item.vis,
        Item::Trait(item) => &item.vis,
        Item::Type(item) => &item.vis,
        Item::Use(item) => &item.vis,
        _ => return Vec::new(),
    };
    Vec::from_iter(is_public(visibility).then_some(item))
}

/// Strips bodies, comments and private fields.
struct Outline;

impl VisitMut for Outline {
    fn visit_attributes_mut(&mut self, attributes: &mut Vec<Attribute>) {
        let is_comment = |attribute: &Attribute| matches!(attribute.meta, syn::Meta::NameValue(_));
        attributes
            .retain(|attribute| !is_comment(attribute) && !attribute.path().is_ident("inline"));
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        block.stmts.clear();
    }

    fn visit_item_struct_mut(&mut self, item: &mut syn::ItemStruct) {
        let public: Vec<_> = item.fields.iter().filter(|field| is_public(&field.vis)).collect();
        if public.len() < item.fields.len() {
            item.fields = Fields::Named(parse_quote!({ #(#public,)* private: () }));
        }
        visit_mut::visit_item_struct_mut(self, item);
    }
}
