//! Heights, markers and attributes, a column at a time. Each is told by its distance from a guess.

mod surface;

use crate::container::Version;
use crate::entropy::{Coder, Contexts, Number, bit_length, cheapest};
use crate::error::{Error, Result};
use crate::net::Net;
use crate::scale::{self, Patches, Scale};
use cdt_core::Point;
use proximity_model::Table;
use surface::Surface;

#[derive(Clone, Copy, PartialEq)]
enum Predictor {
    /// The row before.
    Previous,
    /// The nearest earlier neighbour, which suits categories.
    Nearest,
    /// A plane through earlier vertices around, which suits surfaces.
    Plane,
}

const PREDICTORS: [Predictor; 3] = [Predictor::Previous, Predictor::Nearest, Predictor::Plane];

/// The triangulation and the vertices' places, for a column that has a row for each vertex.
pub(crate) type Ground<'a> = Option<(&'a Net, &'a [Point])>;

/// Codes a table, whose rows are counted here unless `rows` is known, and takes its size out of
/// `budget`. An empty table stands for none. `origin` gives the row of `truth` for each stored row.
pub(crate) fn code<C: Coder>(
    coder: &mut C,
    version: Version,
    rows: Option<usize>,
    budget: &mut usize,
    ground: Ground<'_>,
    (truth, origin): (Option<&Table>, impl Fn(usize) -> usize),
) -> Result<Table> {
    let none = Table::column(Vec::new());
    if !coder.flag(|| truth.is_some()) {
        return Ok(none);
    }
    let truth = truth.unwrap_or(&none);
    let mut count =
        |count: usize| usize::try_from(coder.wide(|| count as u64)).unwrap_or(usize::MAX);
    let width = count(truth.width());
    let rows = rows.unwrap_or_else(|| count(truth.rows().len()));
    let size = width
        .checked_mul(rows)
        .filter(|size| (1..=*budget).contains(size))
        .ok_or(Error::Invalid("tables"))?;
    *budget -= size;

    let mut values = vec![0.0; size];
    for column in 0..width {
        let stored: Vec<_> =
            C::truth(|| (0..rows).map(|row| truth.row(origin(row))[column]).collect());
        for (row, value) in
            code_column(coder, version, rows, ground, &stored)?.into_iter().enumerate()
        {
            values[row * width + column] = value;
        }
    }
    Ok(Table::new(width, values))
}

fn code_column<C: Coder>(
    coder: &mut C,
    version: Version,
    rows: usize,
    ground: Ground<'_>,
    values: &[f64],
) -> Result<Vec<f64>> {
    let choices = if ground.is_some() { PREDICTORS.len() } else { 1 };
    let (scale, choice) = C::truth(|| {
        let trials = scale::candidates(values, version)
            .into_iter()
            .flat_map(|scale| (0..choices).map(move |choice| (scale.clone(), choice)));
        cheapest(trials.collect(), |trial, (scale, choice)| {
            scale
                .code(trial, version, rows)
                .and_then(|_| code_rows(trial, rows, scale, PREDICTORS[*choice], ground, values))
                .is_ok()
        })
    });
    let scale = scale.code(coder, version, rows)?;
    let predictor = PREDICTORS[coder.up_to(choices - 1, || choice)];
    code_rows(coder, rows, &scale, predictor, ground, values)
}

fn code_rows(
    coder: &mut impl Coder,
    rows: usize,
    scale: &Scale,
    predictor: Predictor,
    ground: Ground<'_>,
    values: &[f64],
) -> Result<Vec<f64>> {
    let (mut patches, mut errors) =
        (Patches::new(scale), Contexts::<Number, 1>::new([if scale.last() > 0 { 64 } else { 0 }]));
    let mut coded = Vec::with_capacity(rows);
    // The bit length of each row's error: errors are large where their neighbours' were.
    let mut misses: Vec<u8> = Vec::with_capacity(rows);
    let ground = ground.filter(|_| predictor != Predictor::Previous && scale.last() > 0);
    let mut surface =
        ground.map(|(net, places)| Surface::new(net, places, predictor == Predictor::Plane));
    let mut mark = 0;
    while coded.len() < rows {
        let row = coded.len();
        let mut doubt = misses.last().copied().unwrap_or(0).into();
        if scale.last() > 0 {
            if let Some(guess) = surface.as_mut().and_then(|it| it.guess(&coded, &misses)) {
                (mark, doubt) = (scale.mark(guess.value), guess.doubt);
            }
            let error = errors
                .at([doubt])
                .signed(coder, || scale.mark(values[row]).wrapping_sub(mark) as i64);
            mark = Some(mark.wrapping_add(error as u64))
                .filter(|&mark| mark <= scale.last())
                .ok_or(Error::Invalid("values"))?;
            misses.push(bit_length(error.unsigned_abs()) as u8);
        }
        coded.push(patches.code(coder, scale.value(mark), || values[row]));
    }
    Ok(coded)
}
