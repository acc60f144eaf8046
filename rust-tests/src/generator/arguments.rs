//! The arguments of one call.

use gl_sys as gl;

use super::Generator;
use crate::catalog::{NAMES_USED, values_of};
use crate::driver::{BYTES_USED, ELEMENTS_USED};
use crate::{CATALOG, Call, Command, Manner, Scalar, Value};

/// Counts of vertices and of names stay below this even in wild calls: more is only more work.
const MOST_WORK: f64 = 2000.0;
const INTEGERS: [f64; 20] = [
    0.0,
    1.0,
    -1.0,
    2.0,
    3.0,
    31.0,
    33.0,
    255.0,
    1024.0,
    16384.0,
    16386.0,
    65535.0,
    65536.0,
    16777217.0,
    1073741824.0,
    2147483646.0,
    2147483647.0,
    -2147483648.0,
    4294967295.0,
    9.3e18,
];
const REALS: [f64; 12] =
    [f64::NAN, f64::INFINITY, 0.0, 1e-45, 1e-30, 1e-6, 1e3, 1e6, 2147483648.0, 1e19, 3.4e38, 1e308];

impl Generator<'_> {
    /// Most calls are valid as far as their arguments go. In the others, one argument is anything at all.
    pub(super) fn call(&mut self, command: &'static Command, given: &[(&str, Value)]) -> Call {
        let alias = if self.dice.one_in(8) { self.dice.below(command.aliases.len() as u32 + 1) as usize } else { 0 };
        let count = command.parameters.len();
        let is_spoilt = count > 0 && self.dice.one_in(if given.is_empty() { 6 } else { 30 });
        let spoilt = is_spoilt.then(|| self.dice.below(count as u32) as usize);
        let mut call = Call { command, alias, arguments: vec![Value::Room; count] };
        // Enums first, since numbers and pointers depend on them.
        let (enums, others): (Vec<_>, Vec<_>) = (0..count).partition(|&at| !command.choices[at].is_empty());
        for at in enums.into_iter().chain(others) {
            let given = given.iter().find(|(name, _)| *name == command.parameters[at].0).filter(|_| spoilt != Some(at));
            let value = given.map_or_else(|| self.argument(&call, at, spoilt == Some(at)), |(_, value)| value.clone());
            call.arguments[at] = match value {
                Value::Number(number) => Value::Number(command.scalars[at].round(number)),
                value => value,
            };
        }
        call
    }

    fn argument(&mut self, call: &Call, at: usize, is_spoilt: bool) -> Value {
        let ((name, ty), scalar) = (&call.command.parameters[at], call.command.scalars[at]);
        let is_wild = self.manner == Manner::Wild;
        let enums = match name.as_str() {
            "param" | "params" => {
                &values_of(CATALOG.table, call.variable().and_then(|it| call.command.accepted_values.get(&it.name)))
            }
            _ => &call.command.choices[at],
        };
        let enumerant = (ty == "GLenum" || !enums.is_empty()).then(|| self.enumerant(call, enums, is_spoilt));
        match (name.as_str(), enumerant) {
            (_, Some(value)) if !ty.ends_with('*') => value.into(),
            _ if !ty.ends_with('*') => self.number(call, name, scalar, is_spoilt).into(),
            _ if is_wild && is_spoilt && self.dice.one_in(4) => Value::Offset(self.offset()),
            _ if !ty.starts_with("const") => Value::Room,
            (_, Some(value)) => Value::Elements(scalar, vec![value.into()]),
            ("pointer" | "pixels" | "table" | "data" | "bitmap" | "mask" | "points", _) => {
                Value::Pool(self.pool(call, scalar), self.dice.below(8) as usize)
            }
            _ => {
                let is_untyped = ty.contains("void");
                let scalar = Scalar::of_enum(call.enumerant("type")).filter(|_| is_untyped).unwrap_or(if is_untyped {
                    Scalar::Ubyte
                } else {
                    scalar
                });
                let count = if name == "m" { 16 } else { 4 + 3 * u32::from(is_untyped) };
                let odd_one = is_spoilt.then(|| self.dice.below(count));
                let element = |index| scalar.round(self.element(call, name, scalar, index, odd_one == Some(index)));
                Value::Elements(scalar, (0..count).map(element).collect())
            }
        }
    }

    fn enumerant(&mut self, call: &Call, accepted: &[u32], is_spoilt: bool) -> u32 {
        if !is_spoilt && !accepted.is_empty() {
            return self.dice.pick(accepted);
        }
        let family = self.dice.pick(&CATALOG.commands.iter().filter(|it| it.parameters.len() > 1).collect::<Vec<_>>());
        let value = match (self.dice.below(4), accepted) {
            // A near miss: what another command accepts, or the neighbour of what this one does.
            (0, _) if !family.choices[0].is_empty() => self.dice.pick(&family.choices[0]),
            (1, [_, ..]) => self.dice.pick(accepted).wrapping_add(self.dice.pick(&[1, u32::MAX])),
            (2, _) if self.manner == Manner::Wild => self.dice.below(u32::MAX),
            (2, _) => self.dice.pick(&[0, 1, 0x1234, 0x7FFF]),
            _ => self.dice.pick(&CATALOG.values),
        };
        // How many lights, planes or units there are is up to the implementation.
        let series = [gl::LIGHT0, gl::CLIP_PLANE0, gl::TEXTURE0, gl::COLOR_ATTACHMENT0];
        let is_beyond_use = series.iter().any(|first| (3..32).contains(&value.wrapping_sub(*first)));
        let is_known = CATALOG.values.binary_search(&value).is_ok() || value == 0x1234;
        let is_mask = call.is("PushAttrib");
        if self.manner == Manner::Tame && !is_mask && (is_beyond_use || !is_known) { 0x7FFF } else { value }
    }

    fn pool(&mut self, call: &Call, scalar: Scalar) -> Scalar {
        match Scalar::of_enum(call.enumerant("type")) {
            _ if scalar.is_real() => scalar,
            Some(real @ (Scalar::Float | Scalar::Double)) => real,
            Some(small @ (Scalar::Short | Scalar::Int)) if call.is("VertexPointer TexCoordPointer") => small,
            _ if call.enumerant("target") == gl::ELEMENT_ARRAY_BUFFER => Scalar::Uint,
            _ if call.is("BufferData BufferSubData InterleavedArrays") => Scalar::Float,
            _ => Scalar::Ubyte,
        }
    }

    /// Once its buffer is deleted, an offset is a pointer; these stay where no system maps memory.
    fn offset(&mut self) -> usize {
        self.dice.pick(&[0, 1, 3, BYTES_USED - 1, BYTES_USED, 65535])
    }

    fn element(&mut self, call: &Call, name: &str, scalar: Scalar, index: u32, is_spoilt: bool) -> f64 {
        match name {
            _ if is_spoilt && self.manner == Manner::Wild => self.number(call, name, scalar, true),
            // Near the identity, so that something stays in view.
            "m" => {
                f64::from(index.is_multiple_of(5))
                    + if self.dice.one_in(if index % 4 == 3 || index > 11 { 12 } else { 2 }) {
                        self.dice.real(-0.4, 0.4)
                    } else {
                        0.0
                    }
            }
            "v" if index == 3 && call.is("Vertex RasterPos") => self.number(call, "w", scalar, is_spoilt),
            _ => self.number(call, name, scalar, is_spoilt && (index == 0 || name == "count")),
        }
    }

    fn number(&mut self, call: &Call, name: &str, scalar: Scalar, is_spoilt: bool) -> f64 {
        if self.manner == Manner::Wild && (is_spoilt || self.dice.one_in(24)) {
            return self.wild_number(call, name, scalar);
        }
        let may_be_odd =
            !matches!(name, "list" | "lists" | "base" | "indices" | "i" | "end" | "start" | "stride" | "first");
        match self.usual_number(call, name, scalar) {
            _ if is_spoilt && matches!(name, "stride" | "count") => -1.0,
            _ if is_spoilt && name == "right" => call.number("left"),
            _ if is_spoilt && name == "top" => call.number("bottom"),
            _ if is_spoilt && name == "zFar" => call.number("zNear"),
            _ if is_spoilt && name == "start" => 99.0,
            _ if is_spoilt && name == "mask" => self.dice.below(u32::MAX).into(),
            _ if is_spoilt && call.argument("pname").is_some() && name != "level" => {
                self.dice.pick(&[-1.0, 0.0, 3.0, 91.0, 129.0])
            }
            _ if is_spoilt && may_be_odd && !call.is("Vertex RasterPos Translate Scale Ortho Rect") => {
                self.dice.pick(&[-1.0, 0.0, 2.0, 3.0, 5.0])
            }
            usual => usual,
        }
    }

    fn wild_number(&mut self, call: &Call, name: &str, scalar: Scalar) -> f64 {
        let number = match (scalar.is_real(), self.dice.one_in(4)) {
            (true, true) => f32::from_bits(self.dice.below(u32::MAX)).into(),
            (true, false) => self.dice.pick(&REALS) * self.dice.pick(&[1.0, -1.0]),
            (false, true) => (self.dice.below(u32::MAX) as i32 >> self.dice.below(32)).into(),
            (false, false) => self.dice.pick(&INTEGERS),
        };
        match name {
            "n" | "count" | "drawcount" if !scalar.is_real() => {
                number.min(if name == "drawcount" { 9.0 } else { MOST_WORK })
            }
            "i2" | "j2" => number.min(call.number(&name.replace('2', "1")) + 9.0),
            _ => number,
        }
    }

    fn usual_number(&mut self, call: &Call, name: &str, scalar: Scalar) -> f64 {
        let (dice, is_texture) = (&mut self.dice, call.argument("border").is_some());
        let is_normalized = CATALOG.table.families.get(call.family()).is_some_and(|family| family.normalized)
            || call.variable().is_some_and(|variable| variable.ty.normalized && name == "params");
        match name {
            _ if !scalar.is_real() && is_normalized => {
                let (least, most) = scalar.range();
                let between = dice.real(least, most);
                dice.pick(&[0.0, least, most, between, between, between])
            }
            "param" | "params" => self.setting(call),
            "mask" if call.is("Clear BlitFramebuffer") => {
                let bits = [gl::COLOR_BUFFER_BIT, gl::DEPTH_BUFFER_BIT, gl::STENCIL_BUFFER_BIT, gl::ACCUM_BUFFER_BIT];
                (dice.pick(&bits) | dice.pick(&bits[..3])).into()
            }
            "mask" if call.is("PushAttrib") => self.attribute_mask().into(),
            "mask" if call.is("PushClientAttrib") => dice.pick(&[1, 2, 3, u32::MAX]).into(),
            "mask" | "pattern" | "ref" | "s" | "factor" if !scalar.is_real() && !call.is("TexCoord MultiTexCoord") => {
                dice.pick(&[0.0, 1.0, 7.0, 0x5A.into(), 255.0, 300.0])
            }
            // A list calls only later ones, since two recursive calls never end.
            "list" | "lists" if self.manner == Manner::Tame && call.is("CallList CallLists") => {
                dice.integer(self.open_list.map_or(1, |list| list as i32 + 1), NAMES_USED as i32 + 1)
            }
            "list" | "lists" | "texture" | "textures" | "buffer" | "buffers" | "id" | "ids" | "name"
            | "framebuffer" | "framebuffers" | "renderbuffer" | "renderbuffers" => {
                dice.integer(0, NAMES_USED as i32 - 1)
            }
            "base" | "xoffset" | "yoffset" | "zoffset" | "layer" | "level" => {
                dice.pick(&[0.0, 0.0, 0.0, 0.0, 1.0, 2.0])
            }
            "border" => f64::from(dice.one_in(8)),
            "width" | "height" | "depth" if is_texture => dice.pick(&[1.0, 2.0, 3.0, 4.0, 4.0, 4.0, 6.0, 8.0]),
            "width" | "height" if call.is("Viewport Scissor") => dice.integer(8, 80),
            "width" | "height" | "depth" if !scalar.is_real() => dice.pick(&[0.0, 1.0, 1.0, 2.0, 2.0, 3.0, 4.0, 9.0]),
            "size" if call.is("BufferData") => dice.pick(&[0, 16, BYTES_USED, BYTES_USED, BYTES_USED]) as f64,
            "size" if call.is("SelectBuffer FeedbackBuffer") => dice.pick(&[1.0, 7.0, 4096.0, 4096.0, 4096.0]),
            "size" if call.family().ends_with("Pointer") => dice.pick(&[2.0, 3.0, 3.0, 4.0]),
            "size" | "offset" | "imageSize" if !scalar.is_real() => 8.0 * dice.integer(0, 3),
            "stride" if !call.is("Map1") => dice.pick(&[0.0, 0.0, 32.0, 64.0]),
            "stride" | "ustride" | "vstride" => dice.integer(3, 9),
            "order" | "uorder" | "vorder" | "un" | "vn" | "i2" | "j2" | "range" | "drawcount" => dice.integer(1, 3),
            "i1" | "j1" | "j" => dice.integer(-1, 1),
            "i" if call.is("ArrayElement") => dice.below(ELEMENTS_USED).into(),
            "indices" => dice.below(ELEMENTS_USED).into(),
            "start" if call.is("DrawRangeElements") => 0.0,
            "end" => ELEMENTS_USED.into(),
            "n" | "first" | "start" if !scalar.is_real() => dice.integer(0, 4),
            "count" => dice.integer(0, 9),
            "mapsize" => dice.pick(&[1.0, 2.0, 3.0, 4.0, 8.0]),
            "samples" => dice.pick(&[0.0, 0.0, 1.0, 4.0]),
            "angle" => dice.real(-200.0, 200.0),
            "left" | "bottom" => dice.real(-2.0, -0.5),
            "right" | "top" | "zFar" | "size" | "width" => dice.real(0.5, 4.0),
            "zNear" => dice.real(if call.is("Ortho") { -2.0 } else { 0.1 }, 0.4),
            "w" if scalar.is_real() => dice.real(0.6, 2.0),
            // No vertex of integers lies on the edge of the view volume, where rounding would decide.
            "w" => dice.pick(&[5.0, 7.0]),
            _ if call.is("Scale") => dice.real(0.4, 1.6) * dice.pick(&[1.0, 1.0, -1.0]),
            _ if call.is("Translate") => dice.real(-0.7, 0.7),
            _ if call.command.parameters.iter().any(|(own, ty)| own == name && ty.contains("GLboolean")) => {
                dice.integer(0, 1)
            }
            _ if call.is("Vertex RasterPos Rect") && !scalar.is_real() => dice.pick(&[0.0, 0.0, 0.0, 3.0, -4.0]),
            _ if !scalar.is_real() => dice.integer(-2, 9),
            _ if dice.one_in(6) && !call.is("Vertex RasterPos Rect ClipPlane") => dice.pick(&[0.0, 1.0, 0.5]),
            _ => dice.real(-1.2, 1.3),
        }
    }

    /// The value that goes with a name.
    fn setting(&mut self, call: &Call) -> f64 {
        let dice = &mut self.dice;
        match call.enumerant("pname") {
            gl::PACK_ALIGNMENT | gl::UNPACK_ALIGNMENT => dice.pick(&[1.0, 2.0, 4.0, 8.0]),
            gl::RGB_SCALE | gl::ALPHA_SCALE if call.is("TexEnv") => dice.pick(&[1.0, 2.0, 4.0]),
            gl::SPOT_CUTOFF if dice.one_in(4) => 180.0,
            gl::SPOT_CUTOFF | gl::SPOT_EXPONENT | gl::SHININESS => dice.real(0.0, 90.0),
            gl::PACK_ROW_LENGTH | gl::UNPACK_ROW_LENGTH | gl::PACK_IMAGE_HEIGHT | gl::UNPACK_IMAGE_HEIGHT => {
                dice.pick(&[0.0, 11.0])
            }
            _ if call.is("PixelStore") || dice.one_in(4) => dice.integer(0, 2),
            _ if call.variable().is_some_and(|variable| variable.ty.count > 1) => dice.real(-1.2, 1.5),
            _ => dice.real(-0.2, 3.0),
        }
    }

    /// One bit, a few, or all.
    pub fn attribute_mask(&mut self) -> u32 {
        let bits: Vec<_> = CATALOG.table.groups.iter().filter(|group| !group.client).map(|group| group.value).collect();
        match self.dice.below(4) {
            0 => self.dice.pick(&bits),
            1 => u32::MAX,
            _ => bits.iter().filter(|_| self.dice.one_in(3)).sum(),
        }
    }
}
