//! OpenGL's entry points, which are generated, and the steps that all of them take.

use std::any::{Any, TypeId};
use std::panic::{AssertUnwindSafe, catch_unwind};

use gl_engine::Context;
use gl_engine::entry::{Argument, Call, CommandInfo, report_call_without_context, with_default_floats};

use crate::{call_site, current, process};

pub use generated::*;

#[allow(clippy::all, clippy::undocumented_unsafe_blocks, unused_unsafe)]
mod generated {
    use std::ffi::c_void;

    use gl_engine::entry::*;

    use super::{enter, in_one_register};
    include!(concat!(env!("OUT_DIR"), "/entries.rs"));
}

/// Left to itself, the compiler stores the four one by one; a vertex that reads them as one then waits for them all.
#[inline(always)]
fn in_one_register(components: [f32; 4]) -> [f32; 4] {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every such processor has SSE, and the assembly is empty.
    unsafe {
        let [mut x, y, mut z, w] = components;
        // Nor may it load as a pair what it has spilled one by one.
        std::arch::asm!("/* {} {} */", inout(xmm_reg) x, inout(xmm_reg) z, options(pure, nomem, nostack, preserves_flags));
        let mut vector = std::arch::x86_64::_mm_setr_ps(x, y, z, w);
        std::arch::asm!("/* {} */", inout(xmm_reg) vector, options(pure, nomem, nostack, preserves_flags));
        bytemuck::cast(vector)
    }
    #[cfg(not(target_arch = "x86_64"))]
    components
}

/// Runs a window system's function in the default floating-point environment, and lets no panic cross the ABI.
pub(crate) fn shield<R>(default: R, function: impl FnOnce() -> R) -> R {
    catch_unwind(AssertUnwindSafe(|| with_default_floats(function))).unwrap_or_else(|panic| {
        admit_fault(panic);
        default
    })
}

#[cold]
#[inline(never)]
fn admit_fault(panic: Box<dyn Any + Send>) {
    drop(panic);
    process::say("internal error: the call above is a fault of Glassbox, and was abandoned");
    if std::env::var_os("GLASSBOX_ABORT_ON_PANIC").is_some_and(|value| value == "1") {
        std::process::abort();
    }
}

#[cold]
#[inline(never)]
fn fail_call(panic: Box<dyn Any + Send>) {
    admit_fault(panic);
    // SAFETY: the call that used the context is over.
    if let Some(context) = unsafe { current::get().as_mut() } {
        shield((), || context.run_out_of_memory());
    }
}

/// `run` does the call. If it is watched, `again` calls the entry point once more, which then finds the way free: so
/// no entry point holds two copies of its behaviour.
#[inline(always)]
fn enter<const IS_STEADY: bool, R: Copy + Default + Into<Argument> + 'static>(
    command: &'static CommandInfo,
    arguments: impl Fn() -> Vec<Argument>,
    again: impl Fn() -> R,
    run: impl Fn(&mut Context) -> R,
) -> R {
    // SAFETY: only this thread uses its current context, and it is in no other call.
    match unsafe { current::get().as_mut() } {
        Some(context) if !context.intercepts_calls() => {
            // Were `run` moved, floats that were just stored one by one would be loaded in pairs, which stalls.
            let call = || if IS_STEADY { run(context) } else { with_default_floats(|| run(context)) };
            catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(|panic| {
                fail_call(panic);
                R::default()
            })
        }
        // Moved here, the closures are written to the stack on this path alone.
        _ => watch(command, &{ arguments }, &{ again }, &mut 0),
    }
}

/// A call without a context, or to one that is watched. `anchor` lies in the stack frame of the entry point.
#[cold]
#[inline(never)]
fn watch<R: Copy + Default + Into<Argument> + 'static>(
    command: &'static CommandInfo,
    arguments: &dyn Fn() -> Vec<Argument>,
    again: &dyn Fn() -> R,
    anchor: &mut usize,
) -> R {
    let (anchor, context) = (std::ptr::from_mut(anchor).expose_provenance(), current::get());
    shield(R::default(), || {
        if context.is_null() {
            report_call_without_context(&Call { command, arguments, anchor, return_address: None });
            return R::default();
        }
        let call = Call { command, arguments, anchor, return_address: call_site::return_address(command, anchor) };
        let has_result = TypeId::of::<R>() != TypeId::of::<()>();
        // SAFETY: as in `enter`. Neither borrow lasts into the call between them.
        unsafe { &mut *context }.begin_watched_call(&call, has_result);
        let result = again();
        // SAFETY: as above.
        unsafe { &mut *context }.end_watched_call(&call, has_result.then(|| result.into()).as_ref());
        result
    })
}
