//! The names that sites go by in the output.

use super::PlaneGraph;
use crate::NoticeKind::Ids;
use crate::{Document, ErrorKind, Notice, Result};
use proximity_formats::Row;
use proximity_formats::message::{Item, Message, Setting, quoted};
use std::collections::{BTreeSet, HashMap};

/// The entries of a file of weights: the rows of a table, or else the vertices.
pub(crate) struct Entries<'a> {
    pub(crate) ids: Vec<String>,
    pub(crate) column: Option<&'a str>,
    pub(crate) notices: Vec<Notice>,
}

impl PlaneGraph {
    fn row_point(&self, row: &Row) -> Option<usize> {
        row.vertex.map(|vertex| self.distinct(self.input.site(vertex)))
    }

    /// The distinct point of each row, or of each vertex if there are no rows.
    pub(crate) fn row_points(&self) -> Vec<Option<usize>> {
        match self.input.sites.rows() {
            [] => self.input.files[0].points.clone().map(|it| Some(self.distinct(it))).collect(),
            rows => rows.iter().map(|row| self.row_point(row)).collect(),
        }
    }

    /// Each row's id, if they tell the rows apart or were asked for.
    pub(crate) fn row_ids(&self) -> Option<Vec<String>> {
        let sites = &self.input.sites;
        let serve =
            sites.id_column().is_some() && (sites.id_is_chosen() || self.id_fault(false).is_none());
        serve.then(|| self.ids_as_given()).flatten()
    }

    /// None if there are no rows. One with no id goes by its number.
    fn ids_as_given(&self) -> Option<Vec<String>> {
        let id = |(row, number): (&Row, usize)| {
            row.id.clone().filter(|id| !id.is_empty()).unwrap_or_else(|| number.to_string())
        };
        let rows = self.input.sites.rows();
        (!rows.is_empty()).then(|| rows.iter().zip(0..).map(id).collect())
    }

    /// What there is to say about the [`row_ids`](Self::row_ids).
    pub(crate) fn row_id_notice(&self) -> Option<Notice> {
        self.id_fault(false).map(|fault| self.fault_notice(fault))
    }

    fn fault_notice(&self, fault: Message) -> Notice {
        let sites = &self.input.sites;
        let result = if sites.id_is_chosen() { "" } else { ", so row numbers stand for the ids" };
        Notice::new(
            Ids,
            Message::new("in {}, ", [Item::File(sites.name().into())]).then(fault).and(result, []),
        )
    }

    /// Why the ids cannot tell the rows apart. In a list of edges they need only tell places apart,
    /// and one that is missing can go by its number.
    fn id_fault(&self, by_place: bool) -> Option<Message> {
        self.input.sites.id_column()?;
        let mut seen = HashMap::new();
        self.input.sites.rows().iter().zip(1..).find_map(|(row, number)| {
            let owner = if by_place { self.row_point(row)? } else { number };
            let Some(id) = row.id.as_deref().filter(|id| !id.is_empty()) else {
                return (!by_place)
                    .then(|| Message::new("row {} has no id", [Item::Number(number)]));
            };
            (*seen.entry(id).or_insert(owner) != owner).then(|| {
                Message::new(
                    "row {} has the repeated id {}",
                    [Item::Number(number), Item::Text(quoted(id))],
                )
            })
        })
    }

    pub(crate) fn entries(&self) -> Result<Entries<'_>> {
        let (sites, fault) = (&self.input.sites, self.id_fault(false));
        if let Some(fault) = fault.as_ref().filter(|_| sites.id_is_chosen()) {
            let error = ErrorKind::Choice
                .error("{}, but GAL needs a different one for each", [Item::text(fault)]);
            return Err(error
                .and("; choose another {}", [Item::Setting(Setting::Id)])
                .in_file(sites.name()));
        }
        let column = sites.id_column().filter(|_| fault.is_none());
        let numbers = || (0..self.row_points().len()).map(|row| row.to_string()).collect();
        let (ids, name) =
            (column.and_then(|_| self.ids_as_given()).unwrap_or_else(numbers), sites.name());
        let features = sites.has_features().then(|| {
            Ids.notice(
                "the entries are the vertices of {}, not its features",
                [Item::File(name.into())],
            )
        });
        Ok(Entries {
            ids,
            column,
            notices: fault
                .map(|fault| self.fault_notice(fault))
                .into_iter()
                .chain(features)
                .collect(),
        })
    }

    /// What there is to say about the [`labels`](Self::labels).
    pub(crate) fn label_notice(&self) -> Option<Notice> {
        if let Some(fault) = self.id_fault(true) {
            return Some(self.fault_notice(fault));
        }
        let sites = &self.input.sites;
        let lacks_id =
            |row: &Row| row.vertex.is_some() && row.id.as_deref().is_none_or(str::is_empty);
        let row = sites.id_column().and_then(|_| sites.rows().iter().position(lacks_id))?;
        let words = "in {}, row {} has no id, so row numbers stand for those that are missing";
        Some(Ids.notice(words, [Item::File(sites.name().into()), Item::Number(row + 1)]))
    }

    /// A name for each distinct point, if the sites have ids that serve. One with no id goes by its
    /// number, marked if that could be taken for an id.
    pub(crate) fn labels(&self) -> Option<Vec<String>> {
        let has_ids = self.input.sites.id_column().is_some()
            && self.input.sites.rows().iter().any(|row| row.id.is_some());
        if !has_ids || !self.input.sites.id_is_chosen() && self.id_fault(true).is_some() {
            return None;
        }
        let mut labels = vec![String::new(); self.cdt.index_count()];
        for row in self.input.sites.rows().iter().rev() {
            if let Some((point, id)) = self.row_point(row).zip(row.id.as_ref()) {
                labels[point].clone_from(id);
            }
        }
        let ids: BTreeSet<usize> = labels.iter().filter_map(|label| label.parse().ok()).collect();
        let clashes = |index: usize| {
            labels[index].is_empty()
                && self.distinct(index) == index
                && ids.contains(&self.number(index))
        };
        let mark = if (0..labels.len()).any(clashes) { "vertex:" } else { "" };
        for (index, label) in labels.iter_mut().enumerate().filter(|(_, label)| label.is_empty()) {
            *label = format!("{mark}{}", self.number(index));
        }
        Some(labels)
    }

    /// The [`labels`](Self::labels), with every id that is at each place, so that a page can find them all.
    pub(crate) fn labels_of_places(&self) -> Vec<String> {
        let Some(mut labels) = self.labels() else {
            return (0..self.cdt.index_count()).map(|it| self.number(it).to_string()).collect();
        };
        let mut seen = BTreeSet::new();
        for row in self.input.sites.rows() {
            if let Some((point, id)) = self.row_point(row).zip(row.id.as_deref())
                && !id.is_empty()
                && seen.insert((point, id))
                && labels[point] != id
            {
                labels[point].extend([" / ", id]);
            }
        }
        labels
    }

    /// By the input's edge, the id of the first feature that has the edge and an id; unless no file's
    /// features were asked for by name.
    pub(crate) fn feature_ids(&self) -> Option<Vec<Option<&str>>> {
        let is_named = |it: &(&Document, _)| it.0.id_is_chosen() && !it.0.features().is_empty();
        self.input.files().find(is_named)?;
        let mut ids = vec![None; self.edges().len()];
        for (document, file) in self.input.files().filter(is_named) {
            for feature in document.features() {
                let id = feature.id.as_deref().filter(|id| !id.is_empty());
                for run in feature.edges.iter().filter(|_| id.is_some()) {
                    // Features may share a long run many times over, but it is filled only once.
                    let own = ids[file.edges.clone()][run.clone()].iter_mut();
                    own.take_while(|it| it.is_none()).for_each(|it| *it = id);
                }
            }
        }
        Some(ids)
    }
}
