//! Calls that belong together.

use std::f64::consts::TAU;

use gl_sys as gl;

use super::Generator;
use crate::catalog::NAMES_USED;
use crate::{Call, Scalar, Value};

pub type Phrase = fn(&mut Generator<'_>);

pub const ALL: &[Phrase] = &[
    |it| it.primitive(),
    |it| it.arrays(),
    |it| it.evaluator(),
    |it| it.list(),
    |it| it.feedback(),
    |it| it.selection(),
    |it| it.pushed(),
    |it| it.texture(),
    |it| it.framebuffer(),
    |it| it.lighting(),
    |it| it.pixels(),
];
const MAX_DEPTH: u32 = 3;
const ATTRIBUTES: &str = "Color Color Normal TexCoord MultiTexCoord EdgeFlag SecondaryColor FogCoord Index Material";

impl Generator<'_> {
    pub(super) fn phrase(&mut self, phrase: Option<Phrase>) {
        if self.depth < MAX_DEPTH {
            self.depth += 1;
            phrase.unwrap_or_else(|| self.dice.pick(ALL))(self);
            self.depth -= 1;
        }
    }

    fn one_of(&mut self, enums: &[u32]) -> Value {
        self.dice.pick(enums).into()
    }

    fn name(&mut self) -> Value {
        self.dice.integer(1, NAMES_USED as i32 - 1).into()
    }

    /// Of the many switches, those that change what happens to a vertex.
    pub(super) fn switch(&mut self) {
        let switches = [
            gl::LIGHTING,
            gl::LIGHT0,
            gl::LIGHT1,
            gl::COLOR_MATERIAL,
            gl::NORMALIZE,
            gl::RESCALE_NORMAL,
            gl::CULL_FACE,
            gl::CLIP_PLANE0,
            gl::TEXTURE_GEN_S,
            gl::TEXTURE_GEN_T,
            gl::TEXTURE_GEN_R,
            gl::TEXTURE_2D,
            gl::AUTO_NORMAL,
        ];
        let cap = self.one_of(&switches);
        self.add("Enable Enable Disable", &[("cap", cap)]);
    }

    /// Its quadrilaterals and polygons are flat and convex, as only those have a defined result.
    fn primitive(&mut self) {
        let mode = self.dice.below(gl::POLYGON + 1);
        let [x, y, z, slope] = [(); 4].map(|()| self.dice.real(-0.7, 0.7));
        let (radius, turn) = (self.dice.real(0.1, 0.9), self.dice.pick(&[TAU, -TAU]) / 9.0);
        self.add("Begin", &[("mode", mode.into())]);
        let start = self.calls.len();
        let mode = self.calls[start - 1].enumerant("mode"); // It may have been spoilt.
        (0..self.dice.below(4)).for_each(|_| self.add(ATTRIBUTES, &[]));
        let attributes = self.calls[start..].to_vec();
        for index in 0..self.dice.below(9) {
            for earlier in &attributes {
                if self.dice.one_in(2) {
                    let given = ["target", "face", "pname"].map(|name| (name, earlier.enumerant(name).into()));
                    let again = self.call(earlier.command, &given);
                    self.calls.push(again);
                }
            }
            if self.dice.one_in(4) {
                self.add(ATTRIBUTES, &[]);
            }
            if self.dice.one_in(40) {
                self.step();
            }
            if mode < gl::QUADS {
                self.add("Vertex", &[]);
                continue;
            }
            let place = if mode == gl::QUAD_STRIP && index % 2 == 1 {
                8 - index / 2
            } else {
                index >> u32::from(mode == gl::QUAD_STRIP)
            };
            let (sine, cosine) = (turn * f64::from(place)).sin_cos();
            let position = [x + radius * cosine, y + radius * sine, z + slope * radius * sine]
                .map(|it| Scalar::Float.round(it).into());
            self.calls.push(Call { arguments: position.into(), ..Call::new("glVertex3f", &[]) });
        }
        self.add("End", &[]);
    }

    fn arrays(&mut self) {
        const ARRAYS: [(&str, u32); 7] = [
            ("VertexPointer", gl::VERTEX_ARRAY),
            ("ColorPointer", gl::COLOR_ARRAY),
            ("NormalPointer", gl::NORMAL_ARRAY),
            ("TexCoordPointer", gl::TEXTURE_COORD_ARRAY),
            ("SecondaryColorPointer", gl::SECONDARY_COLOR_ARRAY),
            ("FogCoordPointer", gl::FOG_COORD_ARRAY),
            ("EdgeFlagPointer", gl::EDGE_FLAG_ARRAY),
        ];
        for target in [gl::ARRAY_BUFFER, gl::ELEMENT_ARRAY_BUFFER] {
            if self.dice.one_in(4) {
                self.add("BindBuffer", &[("target", target.into())]);
                self.add("BufferData", &[("target", target.into())]);
            }
        }
        for (family, array) in ARRAYS {
            if array == gl::VERTEX_ARRAY || self.dice.one_in(3) {
                self.add(family, &[]);
                self.add("EnableClientState", &[("array", array.into())]);
            }
        }
        if self.dice.one_in(5) {
            self.add("InterleavedArrays", &[]);
        }
        let mode = [("mode", self.dice.below(gl::QUADS).into())];
        if self.dice.one_in(5) {
            self.add("Begin", &mode);
            (0..self.dice.below(7)).for_each(|_| self.add("ArrayElement", &[]));
            self.add("End", &[]);
        } else {
            self.add("DrawArrays DrawElements DrawRangeElements MultiDrawArrays MultiDrawElements", &mode);
        }
    }

    fn evaluator(&mut self) {
        let (dimensions, first) = self.dice.pick(&[(1, gl::MAP1_COLOR_4), (2, gl::MAP2_COLOR_4)]);
        for target in [first + 7 + self.dice.below(2), first + self.dice.below(7), first + self.dice.below(7)] {
            self.add(&format!("Map{dimensions}"), &[("target", target.into())]);
            self.add("Enable", &[("cap", target.into())]);
        }
        self.add(&format!("MapGrid{dimensions}"), &[]);
        if self.dice.one_in(2) {
            return self.add(&format!("EvalMesh{dimensions}"), &[]);
        }
        let mode = self.dice.below(gl::QUADS).into();
        self.add("Begin", &[("mode", mode)]);
        (0..self.dice.below(5))
            .for_each(|_| self.add(&format!("EvalCoord{dimensions} EvalPoint{dimensions} Color"), &[]));
        self.add("End", &[]);
    }

    fn list(&mut self) {
        if self.open_list.is_none() {
            let list = [("list", self.name())];
            self.add("NewList", &list);
            self.steps(8);
            self.add("EndList", &[]);
            self.steps(2);
            self.add("CallList", if self.open_list.is_none() { &list } else { &[] });
        }
    }

    fn drawings(&mut self, between: &str) {
        for _ in 0..=self.dice.below(4) {
            self.add(between, &[]);
            self.steps(2);
            let drawing = self.dice.pick(&[0, 0, 0, 1, 2]);
            self.phrase(Some(ALL[drawing]));
        }
        self.add("RenderMode", &[("mode", gl::RENDER.into())]);
    }

    fn feedback(&mut self) {
        self.add("FeedbackBuffer", &[]);
        self.add("RenderMode", &[("mode", gl::FEEDBACK.into())]);
        self.drawings("PassThrough PassThrough RasterPos Bitmap DrawPixels CopyPixels Rect PolygonMode");
    }

    fn selection(&mut self) {
        self.add("SelectBuffer", &[]);
        self.add("RenderMode", &[("mode", gl::SELECT.into())]);
        self.drawings("PushName PushName LoadName PopName InitNames RasterPos Rect");
    }

    fn pushed(&mut self) {
        let stack = self.dice.pick(&["Attrib", "Attrib", "Attrib", "ClientAttrib", "Matrix"]);
        // Now and then, past the end of the stack.
        let depth = if self.dice.one_in(20) { 17 } else { 1 };
        (0..depth).for_each(|_| self.add(&format!("Push{stack}"), &[]));
        self.steps(10);
        (0..depth).for_each(|_| self.add(&format!("Pop{stack}"), &[]));
    }

    fn pixel_layout(&mut self) -> [(&'static str, Value); 2] {
        let format = self.one_of(&[
            gl::RGBA,
            gl::RGBA,
            gl::BGRA,
            gl::RGB,
            gl::LUMINANCE,
            gl::LUMINANCE_ALPHA,
            gl::ALPHA,
            gl::GREEN,
        ]);
        let plain = self.dice.pick(&[gl::UNSIGNED_BYTE, gl::BYTE, gl::UNSIGNED_SHORT, gl::INT, gl::FLOAT]);
        [("format", format), (if self.dice.one_in(4) { "" } else { "type" }, plain.into())]
    }

    fn texture(&mut self) {
        let (dimensions, target) = self.dice.pick(&[
            (1, gl::TEXTURE_1D),
            (2, gl::TEXTURE_2D),
            (2, gl::TEXTURE_2D),
            (2, gl::TEXTURE_CUBE_MAP),
            (3, gl::TEXTURE_3D),
        ]);
        self.add("BindTexture", &[("target", target.into())]);
        let is_cube = target == gl::TEXTURE_CUBE_MAP;
        let faces =
            if is_cube { gl::TEXTURE_CUBE_MAP_POSITIVE_X..=gl::TEXTURE_CUBE_MAP_NEGATIVE_Z } else { target..=target };
        let size = self.dice.pick(&[2.0, 4.0, 6.0]);
        let internal = self.one_of(&[gl::RGBA8, gl::RGB, gl::LUMINANCE_ALPHA, gl::INTENSITY, gl::ALPHA]);
        let square =
            [("width", size.into()), ("height", size.into()), ("level", 0.0.into()), ("internalformat", internal)];
        let layout = self.pixel_layout();
        for face in faces.clone() {
            let shape = if is_cube || self.dice.one_in(2) { &square[..] } else { &[] };
            self.add(&format!("TexImage{dimensions}D"), &[shape, &layout, &[("target", face.into())]].concat());
        }
        self.add("TexParameter Enable", &[("target", target.into()), ("cap", target.into())]);
        for _ in 0..self.dice.below(4) {
            let given = [&self.pixel_layout()[..], &[("target", (*faces.start()).into())]].concat();
            self.add(&format!("TexSubImage{dimensions}D CopyTexSubImage{dimensions}D GetTexImage GetTexImage PixelStore PixelTransfer"), &given);
        }
    }

    fn framebuffer(&mut self) {
        self.add("GenFramebuffers", &[("n", 2.0.into())]);
        self.add("GenRenderbuffers", &[("n", 2.0.into())]);
        self.add("BindFramebuffer", &[]);
        let parts = [
            (gl::COLOR_ATTACHMENT0, gl::RGBA8),
            (gl::DEPTH_ATTACHMENT, gl::DEPTH_COMPONENT24),
            (gl::DEPTH_STENCIL_ATTACHMENT, gl::DEPTH24_STENCIL8),
        ];
        for (attachment, format) in [parts[0], self.dice.pick(&parts)] {
            let name = self.name();
            let given = [("renderbuffer", name), ("attachment", attachment.into()), ("internalformat", format.into())];
            self.add("BindRenderbuffer", &given);
            self.add("RenderbufferStorage RenderbufferStorage RenderbufferStorageMultisample", &given);
            self.add("FramebufferRenderbuffer FramebufferRenderbuffer FramebufferTexture2D", &given);
        }
        self.add("CheckFramebufferStatus", &[]);
        self.add("Clear BlitFramebuffer ReadPixels CopyTexImage2D", &[]);
        self.steps(4);
        if !self.dice.one_in(6) {
            self.add("BindFramebuffer", &[("target", gl::FRAMEBUFFER.into()), ("framebuffer", 0.0.into())]);
        }
    }

    fn lighting(&mut self) {
        let light = self.one_of(&[gl::LIGHT0, gl::LIGHT1]);
        self.add("Enable", &[("cap", gl::LIGHTING.into())]);
        self.add("Enable", &[("cap", light.clone())]);
        (0..self.dice.below(8)).for_each(|_| {
            self.add("Light Light Material LightModel ColorMaterial Normal", &[("light", light.clone())])
        });
        self.add("RasterPos", &[]);
    }

    fn pixels(&mut self) {
        self.add("WindowPos RasterPos", &[]);
        self.add("PixelStore PixelTransfer PixelZoom PixelMap", &[]);
        let layout = self.pixel_layout();
        self.add("DrawPixels ReadPixels Bitmap CopyPixels", &layout[..1 + usize::from(self.depth % 2 == 1)]);
    }
}
