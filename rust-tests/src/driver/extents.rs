//! How much memory the specification lets a call touch. The engine has its own account of this.

use gl_spec::table::Extent;
use gl_sys as gl;

use super::Driver;
use crate::{Call, Manner, Scalar};

const COLOR_TABLE_WIDTH: u32 = 0x80D9;
/// A larger rectangle is left out: it is valid, and only more work.
const MOST_PIXELS: f64 = 1e6;
/// Of an evaluator.
const HIGHEST_ORDER: f64 = 30.0;

impl Driver<'_> {
    /// In bytes. None if that hangs on state that cannot be asked for now.
    pub(super) fn extent(&self, call: &Call, at: usize) -> Option<f64> {
        let number = |name| call.number(name);
        let elements = match (call.family(), call.command.extents.get(&call.command.parameters[at].0)) {
            (_, Some(Extent::Image { format, ty, size })) => {
                let value = |term| call.evaluate(term, &|_| None).unwrap_or(0.0);
                let is_volume = call.argument("depth").is_some();
                return self.image(
                    call,
                    [value(format) as u32, value(ty) as u32],
                    size.each_ref().map(value),
                    is_volume,
                );
            }
            ("GetTexImage" | "GetColorTable", _) => {
                let layout = [call.enumerant("format"), call.enumerant("type")];
                return self.image(call, layout, self.stored_size(call)?, call.enumerant("target") == gl::TEXTURE_3D);
            }
            ("Map1", _) => point_size(call) + number("stride").max(0.0) * (number("order") - 1.0).max(0.0),
            ("Map2", _) => {
                let span = |stride, order| number(stride).max(0.0) * (number(order) - 1.0).max(0.0);
                point_size(call) + span("ustride", "uorder") + span("vstride", "vorder")
            }
            ("CallLists", _) => number("n") * element_size(call.enumerant("type")),
            ("DrawElements" | "DrawRangeElements", _) => number("count") * element_size(call.enumerant("type")),
            ("GetMap", _) => 4.0 * if self.memory.manner == Manner::Tame { 5.0_f64 } else { HIGHEST_ORDER }.powi(2),
            ("GetPixelMap", _) => match call.enumerant("map") {
                map @ gl::PIXEL_MAP_I_TO_I..=gl::PIXEL_MAP_A_TO_A => {
                    self.ask(map - gl::PIXEL_MAP_I_TO_I + gl::PIXEL_MAP_I_TO_I_SIZE)?.into()
                }
                _ => 0.0,
            },
            (_, Some(Extent::Elements(term))) => call.evaluate(term, &|_| None)?,
            _ if call.argument("pname").is_some() => call.variable().map_or(1, |variable| variable.ty.count) as f64,
            _ => 0.0,
        };
        Some(elements.max(0.0) * call.command.scalars[at].size() as f64)
    }

    /// §3.6.4.
    fn image(
        &self,
        call: &Call,
        [format, ty]: [u32; 2],
        [width, height, depth]: [f64; 3],
        is_volume: bool,
    ) -> Option<f64> {
        let is_packed = call.command.is_query() || call.is("ReadPixels");
        let mode = |pack, unpack| self.ask(if is_packed { pack } else { unpack }).map(f64::from);
        let or = |given: f64, otherwise| if given > 0.0 { given } else { otherwise };
        let alignment = mode(gl::PACK_ALIGNMENT, gl::UNPACK_ALIGNMENT)?;
        if width.min(height).min(depth) <= 0.0 {
            return Some(0.0);
        } else if call.is("DrawPixels Bitmap") && width * height > MOST_PIXELS {
            return Some(f64::INFINITY);
        }
        let pixel = pixel_size(format, ty);
        let row = (pixel * or(mode(gl::PACK_ROW_LENGTH, gl::UNPACK_ROW_LENGTH)?, width) / alignment).ceil() * alignment;
        let mut rows = mode(gl::PACK_SKIP_ROWS, gl::UNPACK_SKIP_ROWS)? + height - 1.0;
        if is_volume {
            let images = mode(gl::PACK_SKIP_IMAGES, gl::UNPACK_SKIP_IMAGES)? + depth - 1.0;
            rows += images * or(mode(gl::PACK_IMAGE_HEIGHT, gl::UNPACK_IMAGE_HEIGHT)?, height);
        }
        Some(rows * row + (pixel * (mode(gl::PACK_SKIP_PIXELS, gl::UNPACK_SKIP_PIXELS)? + width)).ceil())
    }

    /// The size of the texture image or the palette that a query returns.
    fn stored_size(&self, call: &Call) -> Option<[f64; 3]> {
        let (target, level) = (call.enumerant("target"), call.enumerant("level"));
        if call.is("GetColorTable") {
            let width = self.query("glGetColorTableParameterivEXT", &[target, COLOR_TABLE_WIDTH]);
            return (!self.is_inside()).then_some([width.unwrap_or(0).into(), 1.0, 1.0]);
        }
        let side = |name| self.query("glGetTexLevelParameteriv", &[target, level, name]).unwrap_or(0).into();
        (!self.is_inside()).then(|| [gl::TEXTURE_WIDTH, gl::TEXTURE_HEIGHT, gl::TEXTURE_DEPTH].map(side))
    }
}

/// Table 5.1.
fn point_size(call: &Call) -> f64 {
    let sizes = [4.0, 1.0, 3.0, 1.0, 2.0, 3.0, 4.0, 3.0, 4.0];
    sizes.get((call.enumerant("target").wrapping_sub(gl::MAP1_COLOR_4) & !0x20) as usize).copied().unwrap_or(0.0)
}

fn element_size(ty: u32) -> f64 {
    match ty {
        gl::BITMAP => 0.125,
        gl::_2_BYTES => 2.0,
        gl::_3_BYTES => 3.0,
        gl::_4_BYTES => 4.0,
        _ => Scalar::of_enum(ty).map_or(0.0, |scalar| scalar.size() as f64),
    }
}

/// Tables 3.5, 3.6 and 3.8.
fn pixel_size(format: u32, ty: u32) -> f64 {
    match (ty, format) {
        (gl::UNSIGNED_BYTE_3_3_2 | gl::UNSIGNED_BYTE_2_3_3_REV, _) => 1.0,
        (gl::UNSIGNED_SHORT_4_4_4_4 | gl::UNSIGNED_SHORT_5_5_5_1, _) => 2.0,
        (gl::UNSIGNED_SHORT_5_6_5..=gl::UNSIGNED_SHORT_1_5_5_5_REV, _) => 2.0,
        (gl::UNSIGNED_INT_8_8_8_8 | gl::UNSIGNED_INT_10_10_10_2 | gl::UNSIGNED_INT_24_8, _) => 4.0,
        (gl::UNSIGNED_INT_8_8_8_8_REV | gl::UNSIGNED_INT_2_10_10_10_REV, _) => 4.0,
        (_, gl::RGBA | gl::BGRA) => 4.0 * element_size(ty),
        (_, gl::RGB | gl::BGR) => 3.0 * element_size(ty),
        (_, gl::LUMINANCE_ALPHA) => 2.0 * element_size(ty),
        _ => element_size(ty),
    }
}
