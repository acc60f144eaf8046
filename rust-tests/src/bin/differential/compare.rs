//! Whether two answers to one call are the same, to within the precision that the specification asks for.

use gl_spec::table::Scalar as Stored;
use gl_sys as gl;
use rust_tests::{Answer, CATALOG, Call, Driver, Records, Scalar};

use crate::feedback::{self, Detail};
use crate::history::History;

/// A share of the largest element.
const TOLERANCE: f64 = 2e-4;
const LARGEST_INTEGER: f64 = i32::MAX as f64;

/// In each pair, ours comes first.
pub struct Exchange<'a> {
    pub call: &'a Call,
    pub answers: &'a [Answer; 2],
    pub drivers: &'a [Driver<'a>; 2],
    pub history: &'a History,
}

impl Exchange<'_> {
    /// Its kind, and what each side said.
    pub fn difference(&self) -> Option<(String, String)> {
        let [ours, mesa] = self.answers;
        let (aspect, both) = if ours.error != mesa.error {
            let name = |error: Option<u32>| error.map_or("a primitive".into(), |code| CATALOG.enum_name(code));
            (format!("{} against {}", name(ours.error), name(mesa.error)), [String::new(), String::new()])
        } else if let [Some(our_records), Some(their_records)] = [&ours.records, &mesa.records] {
            let aspect = feedback::difference([our_records, their_records], [ours.result, mesa.result], None)?;
            (aspect.to_owned(), self.answers.each_ref().map(shown_records))
        } else if !self.same_result() {
            ("result".to_owned(), [ours.result.to_string(), mesa.result.to_string()])
        } else if !self.same_values() {
            (
                "values".to_owned(),
                self.answers.each_ref().map(|it| format!("{:?}", &it.values[..it.values.len().min(32)])),
            )
        } else {
            return None;
        };
        Some((format!("{} {aspect}", self.call.subject()), format!("Glassbox: {}; Mesa: {}", both[0], both[1])))
    }

    /// Whether the call is a query for one of these names that both sides answer.
    pub fn asks(&self, names: &[u32]) -> bool {
        self.call.command.is_query() && self.errors() == [0, 0] && names.contains(&self.call.enumerant("pname"))
    }

    /// Whether both sides have given records, which are the same but for a detail.
    pub fn differs_only_in(&self, detail: Detail) -> bool {
        let [ours, mesa] = self.answers;
        let records = ours.records.as_ref().zip(mesa.records.as_ref()).filter(|_| ours.error == mesa.error);
        records
            .is_some_and(|both| feedback::difference(both.into(), [ours.result, mesa.result], Some(detail)).is_none())
    }

    pub fn in_floats(&self) -> Option<[Vec<f64>; 2]> {
        Some([self.drivers[0].in_floats(self.call)?, self.drivers[1].in_floats(self.call)?])
    }

    pub fn errors(&self) -> [u32; 2] {
        self.answers.each_ref().map(|answer| answer.error.unwrap_or(0))
    }

    fn same_result(&self) -> bool {
        let [ours, mesa] = self.answers.each_ref().map(|answer| answer.result);
        if self.call.is("GenLists") { (ours == 0.0) == (mesa == 0.0) } else { ours == mesa }
    }

    fn same_values(&self) -> bool {
        let [ours, mesa] = self.answers.each_ref().map(|answer| &answer.values);
        if self.answers[0].bytes == self.answers[1].bytes || self.call.is("ReadPixels") {
            return true; // Fragments are for the tests of pictures.
        } else if self.call.is("GetTexImage") {
            return self.same_texels();
        } else if self.call.family().starts_with("Gen") {
            return ours.len() == mesa.len();
        }
        let variable = self.call.variable().map(|variable| &variable.ty);
        let is_exact = variable.is_some_and(|ty| !matches!(ty.scalar, Stored::Float | Stored::Double));
        // Numbers that differ only in their last bits may round to different integers and booleans.
        if !is_exact
            && !self.call.command.scalars.last().is_some_and(|scalar| scalar.is_real())
            && self
                .in_floats()
                .is_some_and(|[ours, mesa]| ours != mesa && are_close(&ours, &mesa, TOLERANCE * largest(&ours)))
        {
            return true;
        }
        let largest = largest(ours);
        let tolerance = match self.call.command.scalars.last() {
            Some(Scalar::Float | Scalar::Double) => largest * if is_exact { 1e-7 } else { TOLERANCE },
            Some(Scalar::Int) if variable.is_some_and(|ty| ty.normalized) => LARGEST_INTEGER * TOLERANCE,
            Some(Scalar::Uint | Scalar::Ushort) if self.call.is("GetPixelMap") => 1.0 + largest * TOLERANCE,
            _ => 0.0,
        };
        are_close(ours, mesa, tolerance)
    }

    /// Only what came from the caller's memory, in formats of 8 bits, and as whole elements.
    fn same_texels(&self) -> bool {
        let image = [self.call.enumerant("target"), self.call.enumerant("level")];
        let has_eight_bits = |driver: &Driver<'_>| {
            let size = |name| driver.query("glGetTexLevelParameteriv", &[image[0], image[1], name]);
            (gl::TEXTURE_RED_SIZE..=gl::TEXTURE_INTENSITY_SIZE).filter_map(size).max() == Some(8)
                && (gl::TEXTURE_RED_SIZE..=gl::TEXTURE_INTENSITY_SIZE).filter_map(size).all(|bits| bits % 8 == 0)
        };
        let is_comparable = !self.history.has_derived_texels
            && self.drivers.iter().all(has_eight_bits)
            && self.drivers[0].ask(gl::PACK_SWAP_BYTES) == Some(0);
        let Some(scalar) = Scalar::of_enum(self.call.enumerant("type")).filter(|_| is_comparable) else { return true };
        let [ours, mesa] = self.answers.each_ref().map(|answer| scalar.decode(&answer.bytes));
        let step = if scalar.is_real() { 1.0 } else { scalar.range().1 } / 127.0;
        let has_overflowed = |ours: f64, mesa: f64| ours == u32::MAX.into() && mesa == 0.0; // Mesa's does at 1.
        ours.iter().zip(&mesa).all(|(&a, &b)| (a - b).abs() <= 1.01 * step || has_overflowed(a, b))
    }
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(1.0, |largest, value| largest.max(value.abs()))
}

fn are_close(ours: &[f64], mesa: &[f64], tolerance: f64) -> bool {
    ours.len() == mesa.len()
        && ours.iter().zip(mesa).all(|(a, b)| (a - b).abs() <= tolerance || (a.is_nan() && b.is_nan()))
}

fn shown_records(answer: &Answer) -> String {
    let values = match &answer.records {
        Some(Records::Hits(values)) => &values[..values.len().min(24)],
        Some(Records::Feedback { values, .. }) => &values[..values.len().min(answer.result.clamp(0.0, 120.0) as usize)],
        None => &[],
    };
    format!("{} {:?}", answer.result, values.iter().map(|value| (value * 1e3).round() / 1e3).collect::<Vec<_>>())
}
