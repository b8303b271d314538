//! The two coordinates that are triangulated. The third is coded as the height.

use crate::error::{Error, Result};
use proximity_model::{Model, Property, Table};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Plane {
    #[default]
    Xy,
    Xz,
    Yz,
}

impl Plane {
    pub(crate) const ALL: [Self; 3] = [Self::Xy, Self::Xz, Self::Yz];

    /// The first of those in which the fewest faces are flat, or wind the other way from most.
    pub(crate) fn folding_least(model: &Model) -> Self {
        let Some(heights) = model.table(Property::Height) else { return Self::Xy };
        let folds = |plane: Self| {
            model.faces().folded(|it| plane.turn(model.points()[it], heights.values()[it]).0)
        };
        match folds(Self::Xy) {
            0 => Self::Xy,
            _ => Self::ALL.into_iter().min_by_key(|&plane| folds(plane)).unwrap_or_default(),
        }
    }

    fn turn(self, [x, y]: [f64; 2], z: f64) -> ([f64; 2], f64) {
        match self {
            Self::Xy => ([x, y], z),
            Self::Xz => ([x, z], y),
            Self::Yz => ([y, z], x),
        }
    }

    /// The model with this plane as its xy.
    pub(crate) fn apply(self, model: &Model) -> Result<Model> {
        moved(model, |point, height| self.turn(point, height))
    }

    /// The reverse.
    pub(crate) fn undo(self, model: Model) -> Result<Model> {
        match self {
            Self::Xy => Ok(model),
            Self::Xz => self.apply(&model),
            Self::Yz => moved(&model, |[y, z], x| ([x, y], z)),
        }
    }
}

fn moved(model: &Model, to: impl Fn([f64; 2], f64) -> ([f64; 2], f64)) -> Result<Model> {
    let heights = model.table(Property::Height).ok_or(Error::Invalid("flags"))?.values();
    let (points, heights) = model.points().iter().zip(heights).map(|(&xy, &z)| to(xy, z)).unzip();
    let mut moved = Model::new(points);
    moved.set_crs(model.crs().map(str::to_owned));
    moved.set_counts_from_one(model.counts_from_one());
    let fill = || {
        moved.set_edges(model.edges().to_vec())?;
        moved.set_faces(model.faces().clone())?;
        model
            .tables()
            .try_for_each(|(property, table)| moved.set_table(property, table.clone()))?;
        moved.set_table(Property::Height, Table::column(heights))?;
        moved.set_layout(model.layout().cloned())
    };
    fill().map(|()| moved).map_err(|_| Error::Invalid("tables"))
}
