//! Display lists (§5.4). What a list holds of each command, and how that is replayed, is generated.

use std::ops::Range;
use std::sync::Arc;

use bytemuck::pod_read_unaligned;
use gl_raster::OutOfMemory;

use crate::Context;
use crate::diagnostics::Origin;
use crate::generated::enums::{ListMode, ListNameType};
use crate::generated::lists::Op;
use crate::objects::{lock, try_push, try_vec};
use crate::vertex::{Weld, welds};

/// A list that calls itself twice would make 2⁶⁴ calls before the nesting limit ends them all. So once this many calls
/// have been ignored for their depth, all the others under the same outermost call are ignored too.
const MOST_CALLS_TOO_DEEP: u32 = 4096;

#[derive(Default)]
pub struct List {
    pub ops: Vec<Op>,
    /// The call that compiled each entry, if it was watched.
    pub origins: Vec<Origin>,
    welds: Vec<Weld>,
}

#[derive(Default)]
pub struct Lists {
    compiling: List,
    /// Memory ran out while the open list was compiled.
    is_spoilt: bool,
    /// What is read from the vertex arrays goes into the open list.
    pub is_capturing: bool,
    /// How many lists are being executed.
    nesting: i32,
    calls_too_deep: u32,
}

impl ListNameType {
    pub(crate) fn bytes(self) -> usize {
        match self {
            Self::Byte | Self::UnsignedByte => 1,
            Self::Short | Self::UnsignedShort | Self::Gl2Bytes => 2,
            Self::Gl3Bytes => 3,
            Self::Int | Self::UnsignedInt | Self::Float | Self::Gl4Bytes => 4,
        }
    }

    fn offset(self, bytes: &[u8]) -> u32 {
        match self {
            Self::Byte => bytes[0] as i8 as u32,
            Self::Short => pod_read_unaligned::<i16>(bytes) as u32,
            Self::UnsignedShort => pod_read_unaligned::<u16>(bytes).into(),
            Self::Int | Self::UnsignedInt => pod_read_unaligned(bytes),
            Self::Float => pod_read_unaligned::<f32>(bytes) as i64 as u32,
            Self::UnsignedByte | Self::Gl2Bytes | Self::Gl3Bytes | Self::Gl4Bytes => {
                bytes.iter().fold(0, |offset, byte| offset << 8 | u32::from(*byte))
            }
        }
    }
}

impl Context {
    /// Whether a call is neither being compiled nor replayed.
    pub(crate) fn is_outside_lists(&self) -> bool {
        !self.is_compiling() && self.lists.nesting == 0
    }

    #[inline(always)]
    pub fn is_compiling(&self) -> bool {
        self.state.list_mode() != ListMode::None
    }

    #[inline(always)]
    pub(crate) fn executes_while_compiling(&self) -> bool {
        self.state.list_mode() == ListMode::CompileAndExecute
    }

    pub(crate) fn new_list(&mut self, list: u32, mode: ListMode) {
        self.state.set_list_index(list);
        self.state.set_list_mode(mode);
    }

    /// Only now does the new list replace an old one of its name; not at all if memory ran out.
    pub(crate) fn end_list(&mut self) -> Result<(), OutOfMemory> {
        let (name, mut list) = (self.state.list_index(), std::mem::take(&mut self.lists.compiling));
        self.new_list(0, ListMode::None);
        if std::mem::take(&mut self.lists.is_spoilt) {
            return Err(OutOfMemory);
        }
        list.welds = welds(&list.ops);
        list.ops.shrink_to_fit();
        lock(&self.shared.lists).insert(name, Arc::new(list));
        Ok(())
    }

    #[inline]
    pub(crate) fn record(&mut self, op: Op) {
        // Some entries have a small box, whose allocation cannot fail softly: hold no more once memory is short.
        if !self.lists.is_spoilt {
            let mut pushed = try_push(&mut self.lists.compiling.ops, op);
            if let Some(watch) = &self.watch {
                pushed = pushed.and(try_push(&mut self.lists.compiling.origins, watch.origin()));
            }
            self.kept(pushed);
        }
    }

    /// A copy of the caller's memory, for the open list.
    pub(crate) fn keep<T: Copy>(&mut self, elements: &[T]) -> Vec<T> {
        let copy = try_vec(elements.len()).map(|mut copy| {
            copy.extend_from_slice(elements);
            copy
        });
        self.kept(copy)
    }

    #[inline]
    pub(crate) fn kept<T: Default>(&mut self, copy: Result<T, OutOfMemory>) -> T {
        copy.unwrap_or_else(|OutOfMemory| {
            self.lists.is_spoilt = true;
            self.lists.compiling = List::default();
            T::default()
        })
    }

    /// A name without a list, and a call nested too deep, are ignored.
    pub(crate) fn call_list(&mut self, name: u32) {
        if self.lists.nesting == 0 {
            self.lists.calls_too_deep = 0;
        } else if self.lists.calls_too_deep >= MOST_CALLS_TOO_DEEP {
            return;
        } else if self.lists.nesting >= self.limits.max_list_nesting {
            self.lists.calls_too_deep += 1;
            return;
        }
        let Some(list) = lock(&self.shared.lists).get(name).cloned() else { return };
        self.lists.nesting += 1;
        let mut next = 0;
        for weld in &list.welds {
            self.replay_entries(name, &list, next..weld.entries.start);
            next = weld.entries.start;
            if self.can_draw_weld() {
                self.as_entry_of_list(name, &list, next, |context| context.draw_weld(weld));
                weld.lasting.iter().for_each(|&at| self.replay_entries(name, &list, at..at + 1));
                next = weld.entries.end;
            }
        }
        self.replay_entries(name, &list, next..list.ops.len());
        self.lists.nesting -= 1;
    }

    fn replay_entries(&mut self, name: u32, list: &List, entries: Range<usize>) {
        if self.watch.is_none() {
            return self.replay_all(&list.ops[entries]);
        }
        entries.for_each(|at| self.as_entry_of_list(name, list, at, |context| context.replay_all(&list.ops[at..=at])));
    }

    #[inline(never)]
    fn replay_all(&mut self, ops: &[Op]) {
        ops.iter().for_each(|op| self.replay(op));
    }

    pub(crate) fn call_lists(&mut self, _count: i32, ty: ListNameType, offsets: &[u8]) {
        let base = self.state.list_base();
        for offset in offsets.chunks_exact(ty.bytes()) {
            self.call_list(base.wrapping_add(ty.offset(offset)));
        }
    }

    #[inline]
    pub(crate) fn list_base(&mut self, base: u32) {
        self.state.set_list_base(base);
    }

    /// Each name becomes that of an empty list.
    pub(crate) fn gen_lists(&mut self, range: i32) -> u32 {
        lock(&self.shared.lists).reserve(range as u32).unwrap_or(0)
    }

    pub(crate) fn is_list(&self, list: u32) -> bool {
        lock(&self.shared.lists).is_used(list)
    }

    pub(crate) fn delete_lists(&mut self, first: u32, range: i32) {
        lock(&self.shared.lists).remove(first, range as u32);
    }

    /// Makes `list` one glBitmap, for the fonts of a window system. `rows` are padded to bytes, the bottom row and the
    /// most significant bit first.
    pub fn define_bitmap_list(&mut self, list: u32, size: [i32; 2], origin: [f32; 2], advance: [f32; 2], rows: &[u8]) {
        let bitmap =
            Op::Bitmap(Box::new((size[0], size[1], origin[0], origin[1], advance[0], advance[1], rows.to_vec())));
        if list != 0 {
            lock(&self.shared.lists).insert(list, Arc::new(List { ops: vec![bitmap], ..Default::default() }));
        }
    }
}
