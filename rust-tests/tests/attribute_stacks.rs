//! Both attribute stacks through gl-sys, with the groups as the state tables of the specification give them.

use gl_sys as gl;
use gl_sys::typed::*;

/// A piece of state, the bits that save it, and how to set it to one of two values.
struct Witness {
    server: u32,
    client: u32,
    set: fn(Context<'_>, bool),
    get: fn(Context<'_>) -> f32,
}

fn get(gl: Context<'_>, name: u32) -> f32 {
    let mut values = [f32::NAN; 16];
    gl.get_floatv(GetPName(name), &mut values);
    values[0]
}

fn switch(gl: Context<'_>, name: u32, on: bool) {
    if on { gl.enable(EnableCap(name)) } else { gl.disable(EnableCap(name)) }
}

fn either<T>(second: bool, values: [T; 2]) -> T {
    values.into_iter().nth(second.into()).unwrap()
}

macro_rules! witnesses {
    ($($server:expr, $client:expr, $name:ident: $set:expr;)*) => {
        [$(Witness { server: $server, client: $client, set: $set, get: |gl| get(gl, gl::$name) }),*]
    };
}

#[rustfmt::skip]
fn witnesses() -> Vec<Witness> {
    let plain = witnesses! {
        gl::CURRENT_BIT, 0, CURRENT_COLOR: |gl, b| gl.color3f(b.into(), 0.0, 0.0);
        gl::POINT_BIT, 0, POINT_SIZE: |gl, b| gl.point_size(either(b, [2.0, 3.0]));
        gl::LINE_BIT, 0, LINE_WIDTH: |gl, b| gl.line_width(either(b, [2.0, 3.0]));
        gl::POLYGON_BIT, 0, POLYGON_OFFSET_FACTOR: |gl, b| gl.polygon_offset(b.into(), 0.0);
        gl::PIXEL_MODE_BIT, 0, ZOOM_X: |gl, b| gl.pixel_zoom(b.into(), 1.0);
        gl::LIGHTING_BIT, 0, SHADE_MODEL: |gl, b| gl.shade_model(either(b, [ShadingModel::FLAT, ShadingModel::SMOOTH]));
        gl::FOG_BIT, 0, FOG_DENSITY: |gl, b| gl.fogf(FogParameter::FOG_DENSITY, b.into());
        gl::DEPTH_BUFFER_BIT, 0, DEPTH_WRITEMASK: |gl, b| gl.depth_mask(b);
        gl::ACCUM_BUFFER_BIT, 0, ACCUM_CLEAR_VALUE: |gl, b| gl.clear_accum(b.into(), 0.0, 0.0, 0.0);
        gl::STENCIL_BUFFER_BIT, 0, STENCIL_CLEAR_VALUE: |gl, b| gl.clear_stencil(b.into());
        gl::VIEWPORT_BIT, 0, VIEWPORT: |gl, b| gl.viewport(b.into(), 0, 4, 4);
        gl::TRANSFORM_BIT, 0, MATRIX_MODE: |gl, b| gl.matrix_mode(either(b, [MatrixMode::TEXTURE, MatrixMode::PROJECTION]));
        gl::ENABLE_BIT | gl::FOG_BIT, 0, FOG: |gl, b| switch(gl, gl::FOG, b);
        gl::ENABLE_BIT | gl::EVAL_BIT, 0, AUTO_NORMAL: |gl, b| switch(gl, gl::AUTO_NORMAL, b);
        gl::COLOR_BUFFER_BIT, 0, COLOR_CLEAR_VALUE: |gl, b| gl.clear_color(b.into(), 0.0, 0.0, 0.0);
        gl::HINT_BIT, 0, FOG_HINT: |gl, b| gl.hint(HintTarget::FOG_HINT, either(b, [HintMode::FASTEST, HintMode::NICEST]));
        gl::EVAL_BIT, 0, MAP1_GRID_DOMAIN: |gl, b| gl.map_grid1f(1, b.into(), 2.0);
        gl::LIST_BIT, 0, LIST_BASE: |gl, b| gl.list_base(b.into());
        gl::TEXTURE_BIT, 0, TEXTURE_BINDING_2D: |gl, b| gl.bind_texture(TextureTarget::TEXTURE_2D, either(b, [1, 2]));
        gl::SCISSOR_BIT, 0, SCISSOR_BOX: |gl, b| gl.scissor(b.into(), 0, 4, 4);
        gl::MULTISAMPLE_BIT, 0, SAMPLE_COVERAGE_VALUE: |gl, b| gl.sample_coverage(b.into(), false);
        0, gl::CLIENT_PIXEL_STORE_BIT, PACK_SKIP_ROWS: |gl, b| gl.pixel_storei(PixelStoreParameter::PACK_SKIP_ROWS, b.into());
        0, gl::CLIENT_VERTEX_ARRAY_BIT, COLOR_ARRAY: |gl, b| either(b, [Context::disable_client_state, Context::enable_client_state])(&gl, EnableCap::COLOR_ARRAY);
        0, 0, TEXTURE_STACK_DEPTH: |gl, b| set_texture_stack(gl, b);
    };
    let stipple = Witness { server: gl::POLYGON_STIPPLE_BIT, client: 0, set: set_stipple, get: get_stipple };
    plain.into_iter().chain([stipple]).collect()
}

fn set_texture_stack(gl: Context<'_>, is_deep: bool) {
    let _mode = gl.push_attrib_scope(AttribMask::TRANSFORM_BIT);
    gl.matrix_mode(MatrixMode::TEXTURE);
    if is_deep { gl.push_matrix() } else { gl.load_identity() }
}

/// Both have room for a skipped row.
fn set_stipple(gl: Context<'_>, second: bool) {
    // SAFETY: the pattern takes 128 bytes.
    unsafe { gl.polygon_stipple([u8::from(second); 132].as_ptr()) };
}

fn get_stipple(gl: Context<'_>) -> f32 {
    let mut pattern = [9; 132];
    // SAFETY: as above.
    unsafe { gl.get_polygon_stipple(pattern.as_mut_ptr()) };
    pattern[64].into()
}

fn with_context(test: impl FnOnce(Context<'_>)) {
    let _context = glassbox::Context::new(8, 8).unwrap();
    let raw = gl::Gl::load_with(glassbox::get_proc_address);
    // SAFETY: the context is current until the end of this function.
    let gl = unsafe { Context::new(&raw) };
    test(gl);
    assert_eq!(gl.get_error(), ErrorCode::NO_ERROR);
}

#[test]
fn each_bit_restores_its_group_and_leaves_the_others() {
    let server = (0..20).map(|bit| 1 << bit).chain([gl::MULTISAMPLE_BIT]).map(|bit| (bit, 0));
    for (server, client) in server.chain([(0, gl::CLIENT_PIXEL_STORE_BIT), (0, gl::CLIENT_VERTEX_ARRAY_BIT)]) {
        with_context(|gl| {
            let witnesses = witnesses();
            let set_all = |second| {
                witnesses.iter().for_each(|witness| (witness.set)(gl, second));
                witnesses.iter().map(|witness| (witness.get)(gl)).collect::<Vec<_>>()
            };
            let before = set_all(false);
            let guards =
                (gl.push_attrib_scope(AttribMask(server)), gl.push_client_attrib_scope(ClientAttribMask(client)));
            let changed = set_all(true);
            drop(guards);
            let is_saved = |witness: &Witness| witness.server & server != 0 || witness.client & client != 0;
            assert!(witnesses.iter().any(is_saved));
            for (index, witness) in witnesses.iter().enumerate() {
                assert_ne!(before[index], changed[index], "witness {index}");
                let expected = if is_saved(witness) { before[index] } else { changed[index] };
                assert_eq!((witness.get)(gl), expected, "witness {index} under {server:#x} and {client:#x}");
            }
        });
    }
}

#[test]
fn overflow_and_underflow_set_the_flag_and_change_nothing() {
    type Step = fn(Context<'_>);
    let stacks: [(u32, u32, Step, Step); 2] = [
        (
            gl::ATTRIB_STACK_DEPTH,
            gl::MAX_ATTRIB_STACK_DEPTH,
            |gl| gl.push_attrib(AttribMask::all()),
            |gl| gl.pop_attrib(),
        ),
        (
            gl::CLIENT_ATTRIB_STACK_DEPTH,
            gl::MAX_CLIENT_ATTRIB_STACK_DEPTH,
            |gl| gl.push_client_attrib(ClientAttribMask::all()),
            |gl| gl.pop_client_attrib(),
        ),
    ];
    for (depth, limit, push, pop) in stacks {
        with_context(|gl| {
            let limit = get(gl, limit);
            assert!(limit >= 16.0);
            pop(gl);
            assert_eq!((gl.get_error(), get(gl, depth)), (ErrorCode::STACK_UNDERFLOW, 0.0));
            (0..limit as u32).for_each(|_| push(gl));
            assert_eq!(gl.get_error(), ErrorCode::NO_ERROR);
            push(gl);
            assert_eq!((gl.get_error(), get(gl, depth)), (ErrorCode::STACK_OVERFLOW, limit));
        });
    }
}

#[test]
fn a_guard_whose_push_overflowed_pops_nothing() {
    with_context(|gl| {
        let limit = get(gl, gl::MAX_ATTRIB_STACK_DEPTH);
        (0..limit as u32).for_each(|_| gl.push_attrib(AttribMask::FOG_BIT));
        drop(gl.push_attrib_scope(AttribMask::FOG_BIT));
        assert_eq!((gl.get_error(), get(gl, gl::ATTRIB_STACK_DEPTH)), (ErrorCode::STACK_OVERFLOW, limit));
    });
}

#[test]
fn the_server_pair_fails_between_begin_and_end() {
    for call in [|gl: Context<'_>| gl.push_attrib(AttribMask::FOG_BIT), |gl: Context<'_>| gl.pop_attrib()] {
        with_context(|gl| {
            let _saved = gl.push_attrib_scope(AttribMask::FOG_BIT);
            let points = gl.begin_scope(PrimitiveType::POINTS);
            call(gl);
            drop(points);
            assert_eq!((gl.get_error(), get(gl, gl::ATTRIB_STACK_DEPTH)), (ErrorCode::INVALID_OPERATION, 1.0));
        });
    }
}

#[test]
fn a_list_holds_the_server_pair_and_not_the_client_pair() {
    with_context(|gl| {
        let depths = || [get(gl, gl::ATTRIB_STACK_DEPTH), get(gl, gl::CLIENT_ATTRIB_STACK_DEPTH)];
        gl.new_list(1, ListMode::COMPILE);
        gl.push_attrib(AttribMask::FOG_BIT);
        gl.push_client_attrib(ClientAttribMask::CLIENT_PIXEL_STORE_BIT);
        gl.end_list();
        assert_eq!(depths(), [0.0, 1.0]);
        gl.call_list(1);
        assert_eq!(depths(), [1.0, 1.0]);
    });
}
