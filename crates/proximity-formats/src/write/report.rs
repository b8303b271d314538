use crate::Notice;

/// What the format had no place for, and what had to change.
#[derive(Default)]
pub(super) struct Report {
    pub(super) lost: Vec<String>,
    pub(super) notices: Vec<Notice>,
}
