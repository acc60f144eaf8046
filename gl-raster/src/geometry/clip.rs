//! Clipping (§2.12), in double precision so that huge coordinates keep their direction.

use crate::simd::LANES;
use crate::vertex::{Group, Stage, Vertex, outcode};

/// A corner of the clipped shape.
#[derive(Clone, Copy, Default)]
struct Corner {
    clip: [f64; 4],
    eye: [f64; 4],
    /// How much of each original vertex it has.
    weights: [f64; 3],
    /// Whether the edge to the next corner is part of the outline.
    starts_outline: bool,
}

impl Corner {
    fn toward(&self, other: &Self, t: f64) -> Self {
        let mix = |a: f64, b: f64| a + t * (b - a);
        Self {
            clip: each!(i in 4 => mix(self.clip[i], other.clip[i])),
            eye: each!(i in 4 => mix(self.eye[i], other.eye[i])),
            weights: each!(i in 3 => mix(self.weights[i], other.weights[i])),
            starts_outline: false,
        }
    }
}

/// Clips a line or a triangle to the `planes` of some outcode bits, and leaves the result in `out`. Returns its number
/// of corners, 0 if nothing is left, and its outline.
pub(super) fn clip(stage: &Stage, vertices: &[Vertex], outline: u32, planes: u32, out: &mut Group) -> (usize, u32) {
    let mut buffers = [[Corner::default(); LANES]; 2];
    let [mut corners, mut next] = buffers.each_mut();
    for (i, vertex) in vertices.iter().enumerate() {
        let weights = each!(j in 3 => f64::from(i == j));
        corners[i] = Corner { clip: vertex.clip(), eye: vertex.eye(), weights, starts_outline: outline >> i & 1 != 0 };
        if !corners[i].clip.iter().all(|component| component.is_finite()) {
            return (0, 0);
        }
    }
    let (mut count, is_closed) = (vertices.len(), vertices.len() > 2);
    for bit in (0..outcode::NO_WINDOW.ilog2() as usize).filter(|bit| planes >> bit & 1 != 0) {
        let user_plane = bit.checked_sub(outcode::FIRST_USER_PLANE.ilog2() as usize);
        let distance = |corner: &Corner| match user_plane.and_then(|i| stage.state.transform.clip_planes[i]) {
            Some(plane) => plane.iter().zip(corner.eye).map(|(&p, e)| f64::from(p) * e).sum(),
            None => stage.viewport.distance(bit, corner.clip),
        };
        count = cut(&corners[..count], is_closed, distance, next);
        if count < vertices.len() {
            return (0, 0);
        }
        std::mem::swap(&mut corners, &mut next);
    }
    let mut outline = 0;
    for (lane, corner) in corners[..count].iter().enumerate() {
        if store(stage, vertices, corner, lane, out).is_none() {
            return (0, 0);
        }
        outline |= u32::from(corner.starts_outline) << lane;
    }
    (count, outline)
}

fn cut(corners: &[Corner], is_closed: bool, distance: impl Fn(&Corner) -> f64, out: &mut [Corner; LANES]) -> usize {
    let mut count = 0;
    // Only rounding errors could give more corners than there is room for.
    let mut push = |corner| {
        if let Some(place) = out.get_mut(count) {
            (*place, count) = (corner, count + 1);
        }
    };
    for (i, from) in corners.iter().enumerate() {
        let here = distance(from);
        if here >= 0.0 {
            push(*from);
        }
        let Some(to) = corners.get(i + 1).or(corners.first().filter(|_| is_closed)) else { break };
        let there = distance(to);
        // Always from the inside outwards, so that the two triangles of an edge get the same point.
        if here >= 0.0 && there < 0.0 {
            push(Corner { starts_outline: true, ..from.toward(to, here / (here - there)) });
        } else if here < 0.0 && there >= 0.0 {
            push(Corner { starts_outline: from.starts_outline, ..to.toward(from, there / (there - here)) });
        }
    }
    count
}

fn store(stage: &Stage, vertices: &[Vertex], corner: &Corner, lane: usize, out: &mut Group) -> Option<()> {
    let original = vertices.iter().zip(corner.weights).find(|(vertex, weight)| {
        *weight == 1.0 && vertex.outcode() & outcode::NO_WINDOW == 0 && vertex.clip() == corner.clip
    });
    out.window[lane] = match original {
        Some((vertex, _)) => vertex.window(),
        None => stage.viewport.window(corner.clip)?,
    };
    for i in 0..4 {
        (out.clip[i][lane], out.eye[i][lane]) = (corner.clip[i] as f32, corner.eye[i] as f32);
    }
    let mix = |value_of: &dyn Fn(Vertex) -> [f32; 4]| {
        let mut sum = [0.0; 4];
        for (&vertex, weight) in vertices.iter().zip(corner.weights) {
            let value = value_of(vertex);
            sum = each!(i in 4 => sum[i] + weight * f64::from(value[i]));
        }
        sum.map(|component| component as f32)
    };
    let varyings = stage.outputs.varyings;
    for slot in 0..varyings.count() {
        out.varyings[slot][lane] = mix(&|vertex| vertex.varying(slot));
    }
    for slot in (0..varyings.colors()).filter(|_| stage.outputs.back_colors) {
        out.back_colors[slot][lane] = mix(&|vertex| vertex.color(slot, true));
    }
    Some(())
}
