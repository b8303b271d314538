//! What the caller's choices do to a file's heights: the value that stands for none, and their sign.

use super::Reader;
use crate::NoticeKind::{Assumed, Suspect};
use crate::error::Result;
use crate::height::{HUGE, Positive, is_usual_fill, known};
use crate::message::{Item, Message, Setting};
use crate::{Format, Notice};
use proximity_model::{Property, Table};

pub(super) fn settle(reader: &mut Reader<'_>, format: Format) -> Result<()> {
    let (document, options) = (&mut reader.document, reader.options);
    let column = reader.depth_column.take();
    let Some(given) = document.model.table(Property::Height) else { return Ok(()) };
    let own = Positive::in_format(format);
    let is_flipped = options.positive.is_some_and(|positive| positive != own);
    // A file of 32-bit floats holds the fill value rounded.
    let fills =
        options.no_data.map(|value| [value, f64::from(value as f32)].map(|it| own.convert(it)));
    let is_fill = |height: &f64| fills.is_some_and(|fills| fills.contains(height));

    let mut changed = None;
    if is_flipped || fills.is_some() && given.values().iter().any(is_fill) {
        let kept = given.values().iter().map(|z| if is_fill(z) { f64::NAN } else { known(*z) });
        changed = Some(Vec::from_iter(kept));
    }
    let heights = changed.as_deref().unwrap_or(given.values());
    document.notices.extend(fill_notice(heights, own));
    match options.positive {
        None => document.depths = column.map(|name| (name, Positive::in_depths(heights))),
        Some(positive) if is_flipped || column.is_some() => {
            document.notices.push(Notice::new(Assumed, positive.message(column.as_deref())));
        }
        Some(_) => {}
    }

    let Some(mut heights) = changed else { return Ok(()) };
    if is_flipped {
        heights.iter_mut().for_each(|height| *height = Positive::Down.convert(*height));
    }
    if document.model.layout().is_some() {
        document
            .note_extra("the file's own ids, lists and other text, since its heights were changed");
    }
    Ok(document.model.set_table(Property::Height, Table::column(heights))?)
}

/// A fill value is the least or the greatest of the heights, and stands apart from the rest.
pub(super) fn fill_notice(heights: &[f64], own: Positive) -> Option<Notice> {
    let range_without = |left_out: f64| {
        let rest = heights.iter().map(|&z| known(z)).filter(|&z| z != left_out);
        rest.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], z| [low.min(z), high.max(z)])
    };
    let stands_apart = |z: f64| {
        let [low, high] = range_without(z);
        (low - z).max(z - high) > 0.01 * (high - low)
    };
    let fill =
        range_without(f64::NAN).into_iter().find(|&z| is_usual_fill(z) && stands_apart(z))?;
    let count = Item::Count(heights.iter().filter(|&&z| z == fill).count(), "height");
    let value = own.convert(fill);
    let value =
        Item::Text(if value.abs() < HUGE { format!("{value}") } else { format!("{value:e}") });
    let message = Message::new("kept {} of {}, a usual value for no data", [count, value.clone()]);
    Some(Notice::new(
        Suspect,
        message.and("; {} {} takes it as missing", [Item::Setting(Setting::NoData), value]),
    ))
}
