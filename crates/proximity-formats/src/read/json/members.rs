//! The members of an object that are not geometry.

use crate::read::Reader;
use serde::de;
use serde_json::{Map, Value};

/// The id of a feature: the property that the options name, or else its `id` member.
pub(super) fn id(
    reader: &mut Reader<'_>,
    member: Option<&Value>,
    properties: Option<&Value>,
) -> Option<String> {
    let properties = properties.and_then(Value::as_object);
    if properties.is_some_and(|properties| !properties.is_empty()) || member.is_some() {
        reader.document.note_extra("feature properties and ids");
    }
    let wanted = reader.options.id_field();
    let property = properties.and_then(|all: &Map<_, _>| {
        let in_any_case = || all.iter().find(|entry| entry.0.eq_ignore_ascii_case(wanted));
        all.get(wanted).or_else(|| Some(in_any_case()?.1))
    });
    let member = member.filter(|_| wanted == "id");
    let value = property.filter(|value| !value.is_null()).or(member).or(property)?;
    reader.document.id_column.get_or_insert_with(|| wanted.to_owned());
    match value {
        Value::Null => None,
        Value::String(text) => Some(text.clone()),
        other => Some(other.to_string()),
    }
}

/// The members of an object that no field takes.
pub(super) type Others = std::collections::BTreeMap<String, de::IgnoredAny>;

pub(super) fn note_others(reader: &mut Reader<'_>, others: &Others) {
    for name in others.keys() {
        let what = if name == "bbox" { "bounding boxes" } else { "foreign members" };
        reader.document.note_extra(what);
    }
}
