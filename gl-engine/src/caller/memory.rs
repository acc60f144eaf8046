//! The caller's pointers.
//!
//! Whoever makes one of these promises that it covers what the specification lets the command read or write. The
//! engine, in turn, asks for no more than that, and only once the call has proved valid. A null pointer covers nothing.

use std::alloc::Layout;
use std::ffi::{CStr, c_void};
use std::marker::PhantomData;

use gl_raster::OutOfMemory;

use crate::number::{Answer, Element, Quantity, Steady, Values};

/// Reads the elements behind a pointer, unless it is null.
///
/// # Safety
/// A pointer that is not null must cover `N` elements.
#[inline(always)]
pub unsafe fn read_array<T: Copy, const N: usize>(pointer: *const T) -> Option<[T; N]> {
    // SAFETY: the caller's promise.
    (!pointer.is_null()).then(|| unsafe { pointer.cast::<[T; N]>().read_unaligned() })
}

/// The values that go with a name. A null pointer gives zeros.
///
/// # Safety
/// A pointer that is not null must cover `count` elements.
#[inline(always)]
pub unsafe fn read_values<T: Steady + Default>(pointer: *const T, count: usize) -> Values {
    // SAFETY: the caller's promise.
    let values = unsafe {
        match count {
            4 => read_array::<T, 4>(pointer).map(Values::new),
            3 => read_array::<T, 3>(pointer).map(Values::new),
            1 => read_array::<T, 1>(pointer).map(Values::new),
            _ => None,
        }
    };
    values.unwrap_or(Values::new::<T, 0>([]))
}

/// Whether a slice can be made at all.
fn is_usable<T>(pointer: *const T, count: usize) -> bool {
    let bytes = count.checked_mul(size_of::<T>()).filter(|bytes| isize::try_from(*bytes).is_ok());
    !pointer.is_null() && pointer.is_aligned() && bytes.is_some_and(|bytes| pointer.addr().checked_add(bytes).is_some())
}

/// Memory that a command reads: the caller's, or the copy that a display list made of it.
#[derive(Clone, Copy)]
pub struct Input<'a, T>(Origin<'a, T>);

#[derive(Clone, Copy)]
enum Origin<'a, T> {
    Caller(*const T),
    Copied(&'a [T]),
}

impl<'a, T> Input<'a, T> {
    /// # Safety
    /// See the module.
    #[inline(always)]
    pub unsafe fn new(pointer: *const T) -> Self {
        Self(Origin::Caller(pointer))
    }

    pub(crate) fn copied(elements: &'a [T]) -> Self {
        Self(Origin::Copied(elements))
    }

    pub(crate) fn is_copied(&self) -> bool {
        matches!(self.0, Origin::Copied(_))
    }

    pub(crate) fn address(&self) -> usize {
        match self.0 {
            Origin::Caller(pointer) => pointer.addr(),
            Origin::Copied(elements) => elements.as_ptr().addr(),
        }
    }

    /// So many elements, or none.
    #[inline(always)]
    pub fn slice(self, count: usize) -> &'a [T] {
        match self.0 {
            // SAFETY: the promise of `new`.
            Origin::Caller(pointer) if is_usable(pointer, count) => unsafe {
                std::slice::from_raw_parts(pointer, count)
            },
            Origin::Caller(_) => &[],
            Origin::Copied(elements) => elements.get(..count).unwrap_or_default(),
        }
    }
}

/// Memory that a command writes.
#[derive(Clone, Copy)]
pub struct Output<'a, T>(*mut T, PhantomData<&'a mut T>);

impl<'a, T: Copy> Output<'a, T> {
    /// # Safety
    /// See the module.
    #[inline(always)]
    pub unsafe fn new(pointer: *mut T) -> Self {
        Self(pointer, PhantomData)
    }

    #[inline(always)]
    pub(crate) fn set(self, index: usize, value: T) {
        if !self.0.is_null() {
            // SAFETY: the promise of `new`.
            unsafe { self.0.add(index).write_unaligned(value) };
        }
    }

    #[inline(always)]
    pub(crate) fn fill(self, values: impl IntoIterator<Item = T>) {
        if !self.0.is_null() {
            values.into_iter().enumerate().for_each(|(index, value)| self.set(index, value));
        }
    }

    /// For a buffer that later commands write.
    pub(crate) fn address(self) -> Address {
        Address(self.0.expose_provenance())
    }
}

impl<'a> Output<'a, u8> {
    /// So many bytes, or none.
    pub(crate) fn bytes(self, count: usize) -> &'a mut [u8] {
        // SAFETY: the promise of `new`.
        if is_usable(self.0, count) { unsafe { std::slice::from_raw_parts_mut(self.0, count) } } else { &mut [] }
    }
}

impl<T: Answer> Output<'_, T> {
    #[inline(always)]
    pub(crate) fn answer<E: Element>(self, elements: &[E]) {
        if let [only] = elements {
            self.set(0, T::convert(only.quantity(), false))
        } else {
            self.convert(elements, false)
        }
    }

    #[inline(always)]
    pub(crate) fn answer_normalized<E: Element>(self, elements: &[E]) {
        self.convert(elements, true);
    }

    #[inline(never)]
    fn convert<E: Element>(self, elements: &[E], normalized: bool) {
        let convert = |element: &E| T::convert(element.quantity(), normalized);
        // With a known length, a plain copy needs no call.
        match <&[E; 4]>::try_from(elements) {
            Ok(four) => self.fill(four.iter().map(convert)),
            Err(_) => self.fill(elements.iter().map(convert)),
        }
    }
}

/// The first value that a query of a state variable answers.
pub fn with_answer<T: Copy + Default>(query: impl FnOnce(Output<T>)) -> T {
    // No variable has more elements than a matrix.
    let mut answer = [T::default(); 16];
    query(Output(answer.as_mut_ptr(), PhantomData));
    answer[0]
}

/// A pointer that is kept as state: the start of an array, an offset into a buffer object, a feedback buffer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub struct Address(usize);

impl Address {
    /// # Safety
    /// See the module. The promise holds for as long as the pointer is in use.
    #[inline(always)]
    pub unsafe fn new(pointer: *const c_void) -> Self {
        Self(pointer.expose_provenance())
    }

    pub(crate) fn of_string(text: &'static CStr) -> Self {
        Self(text.as_ptr().expose_provenance())
    }

    /// For the caller to read and write a mapped buffer.
    pub(crate) fn of_bytes(bytes: &mut [u8]) -> Self {
        Self(bytes.as_mut_ptr().expose_provenance())
    }

    pub(crate) fn number(self) -> usize {
        self.0
    }

    pub(crate) fn is_null(self) -> bool {
        self.0 == 0
    }

    /// Whether this is an offset into a buffer object that is gone: no system maps its first page.
    pub(crate) fn is_mere_offset(self) -> bool {
        self.0 < 0x1_0000
    }

    pub(crate) fn add(self, bytes: usize) -> Self {
        Self(self.0.wrapping_add(bytes))
    }

    /// So many bytes of the caller's memory from `offset` on, or none. They must not be kept past the command.
    pub(crate) fn bytes<'a>(self, offset: usize, count: usize) -> &'a [u8] {
        let start = self.add(offset);
        if start.is_mere_offset() || self.is_null() {
            return &[];
        }
        Input(Origin::Caller(std::ptr::with_exposed_provenance(start.0))).slice(count)
    }

    pub(crate) fn output<'a, T>(self) -> Output<'a, T> {
        Output(std::ptr::with_exposed_provenance_mut(self.0), PhantomData)
    }
}

impl Element for Address {
    fn quantity(&self) -> Quantity {
        Quantity::Int(self.0 as i64)
    }

    fn show(&self) -> String {
        if self.is_null() { "NULL".into() } else { format!("{:#x}", self.0) }
    }
}

impl Answer for Address {
    fn convert(quantity: Quantity, _: bool) -> Self {
        if let Quantity::Int(number) = quantity { Self(number as usize) } else { Self(0) }
    }
}

/// Zeros that cost nothing until they are touched.
pub fn zeroed_bytes(count: usize) -> Result<Vec<u8>, OutOfMemory> {
    if count == 0 {
        return Ok(Vec::new());
    }
    let layout = Layout::array::<u8>(count).map_err(|_| OutOfMemory)?;
    // SAFETY: the layout is not empty.
    let pointer = unsafe { std::alloc::alloc_zeroed(layout) };
    // SAFETY: `count` initialized bytes from the global allocator.
    (!pointer.is_null()).then(|| unsafe { Vec::from_raw_parts(pointer, count, count) }).ok_or(OutOfMemory)
}
