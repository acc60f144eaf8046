//! The vertex stage: 16 vertices at a time from object space to window space, lit and with their texture coordinates.

mod fetch;
mod group;
mod lighting;
mod matrices;
mod texgen;
mod viewport;

pub(crate) use group::{Group, MAX_VARYINGS, Varyings, Vertex, Window};
pub(crate) use lighting::Lights;
pub(crate) use matrices::Matrices;
pub(crate) use viewport::{Viewport, outcode};

use self::fetch::fetch;
use self::matrices::{plane_distance, transform};
use crate::simd::*;
use crate::state::State;
use crate::{MAX_TEXTURE_UNITS, Stream, TexGen, Vertices};

/// What the vertex stage is asked for, besides positions.
#[derive(Clone, Copy, Default)]
pub(crate) struct Outputs {
    pub varyings: Varyings,
    /// Whether the fog varying is the fog coordinate, and not the depth in eye space.
    pub fog_coordinate: bool,
    pub back_colors: bool,
    pub eye_position: bool,
    pub edge_flags: bool,
}

pub(crate) struct Stage<'a> {
    pub state: &'a State,
    pub matrices: &'a Matrices,
    pub viewport: &'a Viewport,
    pub lights: &'a Lights,
    pub vertices: &'a Vertices<'a>,
    pub outputs: Outputs,
}

impl Stage<'_> {
    /// Processes the vertices whose numbers are in `ids`.
    #[simd]
    #[inline(never)]
    pub fn run<S: Simd>(&self, simd: S, ids: &[[u32; LANES]], groups: &mut [Group]) {
        let Self { state, vertices, outputs, .. } = *self;
        let varyings = outputs.varyings;
        let lit = state.lighting.enabled && varyings.color;
        let generators = || varyings.textured_units().flat_map(|unit| state.tex_coords[unit].generate.iter().flatten());
        let needs_normal = lit || generators().any(|g| !matches!(g, TexGen::ObjectLinear(_) | TexGen::EyeLinear(_)));
        let keeps_eye = outputs.eye_position || self.viewport.has_clip_planes;
        let needs_eye = keeps_eye
            || (lit && self.lights.need_position)
            || (varyings.fog && !outputs.fog_coordinate)
            || generators().next().is_some();
        let zero = Floats::splat(simd, 0.0);
        for (ids, group) in ids.iter().zip(groups) {
            let object = fetch(simd, &vertices.position, ids);
            let eye = if needs_eye { transform(&state.transform.modelview, object) } else { object };
            self.viewport.project(transform(&self.matrices.object_to_clip, object), group);
            if keeps_eye {
                group.eye = each!(i in 4 => *eye[i]);
                for (i, plane) in state.transform.clip_planes.iter().enumerate() {
                    if let Some(plane) = plane {
                        let outside = !plane_distance(plane, eye).simd_ge(0.0);
                        let codes = Words::load_array(simd, group.outcodes);
                        group.outcodes = *outside.select(codes | outcode::FIRST_USER_PLANE << i, codes);
                    }
                }
            }
            if outputs.edge_flags {
                group.hidden_edges = fetch(simd, &vertices.edge_flag, ids)[0].simd_eq(0.0).to_bitmask() as u16;
            }
            let normal = if needs_normal { self.eye_normal(fetch(simd, &vertices.normal, ids)) } else { [zero; 3] };
            if lit {
                self.light(simd, ids, &eye, &normal, group);
            } else if varyings.color {
                store_color(simd, &vertices.color, ids, &mut group.varyings[0]);
                if varyings.secondary {
                    store_color(simd, &vertices.secondary_color, ids, &mut group.varyings[1]);
                }
            }
            if varyings.fog {
                let fog = if outputs.fog_coordinate { fetch(simd, &vertices.fog_coordinate, ids)[0] } else { eye[2] };
                store_vectors([fog, zero, zero, zero], &mut group.varyings[varyings.fog_slot()]);
            }
            for (slot, unit) in (varyings.first_texture_slot()..).zip(varyings.textured_units()) {
                let given = fetch(simd, &vertices.tex_coords[unit % MAX_TEXTURE_UNITS], ids);
                let made = texgen::tex_coords(&state.tex_coords[unit], given, &object, &eye, &normal);
                store_vectors(made, &mut group.varyings[slot]);
            }
        }
    }

    #[inline(always)]
    fn eye_normal<S: Simd>(&self, [x, y, z, _]: Vector<S>) -> Vector3<S> {
        outline!({
            let rows = &self.matrices.normal;
            let normal = each!(i in 3 => x * rows[i][0] + y * rows[i][1] + z * rows[i][2]);
            if self.state.transform.normalize { normalize(normal) } else { normal }
        })
    }
}

#[inline(always)]
fn store_color<S: Simd>(simd: S, stream: &Stream, ids: &[u32; LANES], out: &mut [[f32; 4]; LANES]) {
    outline!({
        let color = fetch(simd, stream, ids);
        store_vectors(each!(i in 4 => saturate(color[i])), out);
    })
}

/// The three-dimensional point that a homogeneous one stands for.
#[inline(always)]
fn point<S: Simd>(&[x, y, z, w]: &Vector<S>) -> Vector3<S> {
    outline!({
        let is_plain = w.simd_eq(1.0) | w.simd_eq(0.0);
        if is_plain.all_true() {
            return [x, y, z];
        }
        let w = is_plain.select(Floats::splat(w.simd, 1.0), w);
        [x / w, y / w, z / w]
    })
}
