//! Messages in the command's words.

use proximity_io::message::{Item, Message, Setting};

/// The text of a message, with the flag of each setting that it mentions.
pub(crate) fn worded(message: &Message) -> String {
    message.render(|item| match item {
        Item::Setting(setting) => flag(*setting).map(str::to_owned),
        other => Some(other.to_string()),
    })
}

fn flag(setting: Setting) -> Option<&'static str> {
    Some(match setting {
        Setting::X => "--x",
        Setting::Y => "--y",
        Setting::Id => "--id",
        Setting::Decimal => "--decimal",
        Setting::Plane => "--plane",
        Setting::Project => "--project",
        Setting::MaxEdges => "--max-edges",
        Setting::Positive => "--positive",
        Setting::Z => "--z",
        Setting::NoData => "--nodata",
        Setting::Stay => "--stay",
        Setting::MaxMove => "--max-move",
        Setting::Clearance => "--clearance",
        Setting::Snap => "--snap",
        Setting::Size => "--size",
        Setting::Resample => "--resample",
        Setting::InsideHull => "--inside hull",
        Setting::Repair => "--repair",
        Setting::Elevation => "--elevation",
        Setting::Open => "--open",
        _ => return None,
    })
}

/// Keeps names that come from files from steering the terminal.
pub(crate) fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}
