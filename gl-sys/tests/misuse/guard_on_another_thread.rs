use gl_sys::typed::AttribGuard;

fn on_another_thread(_: impl Send) {}

pub fn restore(guard: AttribGuard<'static>) {
    on_another_thread(guard);
}

fn main() {}
