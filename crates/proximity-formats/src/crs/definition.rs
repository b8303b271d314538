//! The numbers that define a coordinate system, from well-known text in ESRI's or the OGC's words.

use super::Agreement;
use std::collections::BTreeMap;

const EARTH_RADIUS: f64 = 6_378_137.0;

/// Mercator's formula for the sphere, applied to an ellipsoid. Some texts say so only in the name.
const WEB_MERCATOR: &str = "mercator_auxiliary_sphere";

/// Words that mark a family of projections, under any name. The first that fits counts.
const FAMILIES: [&[&str]; 19] = [
    &[WEB_MERCATOR],
    &["transverse", "gauss"],
    &["oblique_mercator", "hotine", "rectified"],
    &["mercator"],
    &["stereographic"],
    &["conformal"],
    &["azimuthal_equal"],
    &["albers"],
    &["cassini"],
    &["equirectangular", "equidistant_cyl", "plate"],
    &["cylindrical_equal", "behrmann"],
    &["azimuthal_equidistant"],
    &["equidistant_conic"],
    &["polyconic"],
    &["krovak"],
    &["mollweide"],
    &["robinson"],
    &["sinusoidal"],
    &["equal_earth"],
];

#[derive(Clone, Debug)]
pub(super) struct Definition {
    /// None for longitude and latitude.
    method: Option<String>,
    /// The semi-major axis and the inverse flattening.
    ellipsoid: [f64; 2],
    parameters: BTreeMap<String, f64>,
}

/// The quoted name and the first two numbers of each node with this keyword.
fn nodes<'a>(text: &'a str, keyword: &'a str) -> impl Iterator<Item = (&'a str, [f64; 2])> {
    text.split(keyword).skip(1).filter_map(|node| {
        let (name, rest) = node.trim_start().strip_prefix('"')?.split_once('"')?;
        let mut numbers = rest.split([',', ']']).skip(1).map(|number| number.trim().parse().ok());
        Some((name, [(); 2].map(|()| numbers.next().flatten().unwrap_or(f64::NAN))))
    })
}

/// The code of the whole system, which is its last node. Its parts have codes of their own.
pub(super) fn code(text: &str) -> Option<u32> {
    let (before, node) = text.rsplit_once('[')?;
    let is_outermost = node.matches(']').count() == 2;
    let is_code = ["AUTHORITY", "ID"].iter().any(|keyword| before.ends_with(keyword))
        && !node.to_uppercase().contains("IAU");
    let code = node.split(',').nth(1)?.trim_matches(|c: char| !c.is_ascii_digit()).parse().ok();
    code.filter(|_| is_outermost && is_code && !text.starts_with("COMP"))
}

/// Whether a text's ellipsoid is over 1% from the Earth's. Some old ones are given in feet.
pub(super) fn is_of_another_body(text: &str) -> bool {
    let text = text.to_lowercase();
    let axis = nodes(&text, "spheroid[").chain(nodes(&text, "ellipsoid[")).next();
    axis.is_some_and(|(_, [axis, _])| {
        [1.0, 0.3048].iter().all(|unit| (axis * unit / EARTH_RADIUS - 1.0).abs() > 0.01)
    })
}

/// The names of a system of longitude and latitude and of its unit, if that is not the degree.
pub(super) fn other_angles(text: &str) -> Option<String> {
    let (name, text) = (text.split('"').nth(1)?, text.to_lowercase());
    // The last unit that is no length belongs to the axes. That of the prime meridian comes earlier.
    let is_angle = |unit: &(&str, [f64; 2])| unit.1[0] < 0.1 || unit.0.contains("rad");
    let (unit, [radians, _]) = nodes(&text, "unit[").filter(is_angle).last()?;
    let is_geographic =
        text.contains("geo") && !text.contains("projcs[") && !text.contains("projcrs[");
    (is_geographic && (radians.to_degrees() - 1.0).abs() > 1e-6)
        .then(|| format!("{name:.80}, whose unit is the {unit:.40}"))
}

impl Definition {
    pub(super) fn parse(text: &str) -> Option<Self> {
        let text = text.to_lowercase();
        let heights =
            ["vertcs[", "vert_cs[", "linunit["].into_iter().filter_map(|it| text.find(it));
        let text = &text[..heights.min().unwrap_or(text.len())];
        let is_web = ["pseudo-mercator", "pseudo_mercator", "web_mercator"]
            .iter()
            .any(|it| text.contains(it));
        let method = nodes(text, "projection[").next();
        let method = method.map(|node| if is_web { WEB_MERCATOR } else { node.0 }.to_owned());
        if text.contains("projcs[") != method.is_some() || !text.contains("geogcs[") {
            return None;
        }
        let mut parameters = BTreeMap::from_iter(nodes(text, "parameter[").map(|node| {
            let name = node.0.replace("center", "origin");
            (name.replace("longitude_of_origin", "central_meridian"), node.1[0])
        }));
        // ESRI has its own word for the true latitude of a polar projection.
        if method.as_ref().is_some_and(|method| method.ends_with("_pole"))
            && let Some(latitude) = parameters.remove("standard_parallel_1")
        {
            parameters.insert("latitude_of_origin".into(), latitude);
        }
        // The two parallels may come in either order.
        let parallels = ["standard_parallel_1", "standard_parallel_2"];
        if let [Some(a), Some(b)] = parallels.map(|name| parameters.get(name).copied()) {
            parameters.extend(parallels.map(str::to_owned).into_iter().zip([a.min(b), a.max(b)]));
        }
        parameters.insert("unit".into(), nodes(text, "unit[").last()?.1[0]);
        Some(Self { method, ellipsoid: nodes(text, "spheroid[").next()?.1, parameters })
    }

    pub(super) fn is_geographic(&self) -> bool {
        self.method.is_none()
    }

    /// How many metres its unit is, unless that is an angle.
    pub(super) fn unit_in_metres(&self) -> Option<f64> {
        self.parameters.get("unit").copied().filter(|_| !self.is_geographic())
    }

    /// Programs round these numbers differently, and each leaves out parameters that others list.
    pub(super) fn compare(&self, other: &Self) -> Agreement {
        let differ = |a: f64, b: f64, share: f64| (a - b).abs() > share * a.abs().max(1.0);
        let is_other = |(name, &a): (&String, &f64)| {
            other.parameters.get(name).is_some_and(|&b| {
                let is_angle = name == "central_meridian" || name == "azimuth";
                differ(a, b, 1e-7) && (!is_angle || differ((a - b).abs(), 360.0, 1e-7))
            })
        };
        let ellipsoids_differ =
            |share| (0..2).any(|i| differ(self.ellipsoid[i], other.ellipsoid[i], share));
        let families = [self, other].map(|definition| {
            let method = definition.method.as_deref()?;
            FAMILIES.iter().position(|words| words.iter().any(|word| method.contains(word)))
        });
        if self.is_geographic() != other.is_geographic()
            || matches!(families, [Some(a), Some(b)] if a != b)
            || self.parameters.iter().any(is_other)
            || ellipsoids_differ(1e-6)
        {
            return Agreement::Different;
        }
        let is_one_method = self.method == other.method || matches!(families, [Some(_), Some(_)]);
        if is_one_method && !ellipsoids_differ(1e-9) { Agreement::Same } else { Agreement::Unsure }
    }
}
