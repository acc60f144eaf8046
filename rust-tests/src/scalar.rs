//! The types of numbers, all of which travel as `f64`.

use gl_sys as gl;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Scalar {
    Byte,
    Ubyte,
    Short,
    Ushort,
    Int,
    Uint,
    Float,
    Double,
    /// A size or an address.
    Intptr,
}

macro_rules! with_type {
    ($scalar:expr, $ty:ident => $body:expr) => {
        with_type!($scalar, $ty => $body;
            Byte i8, Ubyte u8, Short i16, Ushort u16, Int i32, Uint u32, Float f32, Double f64, Intptr isize)
    };
    ($scalar:expr, $ty:ident => $body:expr; $($variant:ident $rust:ty),*) => {
        match $scalar { $(Self::$variant => { type $ty = $rust; $body })* }
    };
}

#[allow(clippy::unnecessary_cast, reason = "one arm of each match casts f64 to itself")]
impl Scalar {
    /// Of a parameter, or of what it points to.
    pub fn of_c_type(ty: &str) -> Self {
        match ty.trim_start_matches("const ").trim_end_matches('*').trim() {
            _ if ty.matches('*').count() > 1 => Self::Intptr,
            "GLbyte" => Self::Byte,
            "GLubyte" | "GLboolean" | "void" => Self::Ubyte,
            "GLshort" => Self::Short,
            "GLushort" => Self::Ushort,
            "GLint" | "GLsizei" => Self::Int,
            "GLuint" | "GLenum" | "GLbitfield" => Self::Uint,
            "GLfloat" | "GLclampf" => Self::Float,
            "GLdouble" | "GLclampd" => Self::Double,
            "GLintptr" | "GLsizeiptr" => Self::Intptr,
            other => panic!("no numbers are known for the type {other}"),
        }
    }

    pub fn of_enum(ty: u32) -> Option<Self> {
        const IN_ORDER: [Scalar; 7] =
            [Scalar::Byte, Scalar::Ubyte, Scalar::Short, Scalar::Ushort, Scalar::Int, Scalar::Uint, Scalar::Float];
        if ty == gl::DOUBLE { Some(Self::Double) } else { IN_ORDER.get(ty.wrapping_sub(gl::BYTE) as usize).copied() }
    }

    pub fn c_type(self) -> String {
        format!("GL{}", format!("{self:?}").to_lowercase())
    }

    pub fn is_real(self) -> bool {
        matches!(self, Self::Float | Self::Double)
    }

    pub fn size(self) -> usize {
        with_type!(self, T => size_of::<T>())
    }

    pub fn range(self) -> (f64, f64) {
        with_type!(self, T => (T::MIN as f64, T::MAX as f64))
    }

    /// The nearest number that the type holds.
    pub fn round(self, number: f64) -> f64 {
        with_type!(self, T => number as T as f64)
    }

    pub fn encode(self, numbers: impl Iterator<Item = f64>) -> Vec<u8> {
        with_type!(self, T => numbers.flat_map(|number| (number as T).to_ne_bytes()).collect())
    }

    pub fn decode(self, bytes: &[u8]) -> Vec<f64> {
        with_type!(self, T => bytes.as_chunks().0.iter().map(|chunk| T::from_ne_bytes(*chunk) as f64).collect())
    }
}
