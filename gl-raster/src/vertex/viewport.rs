//! From clip coordinates to window coordinates (§2.11.1), and the planes that a vertex lies outside of.

use super::{Group, Window};
use crate::simd::*;
use crate::{MAX_DEPTH, MAX_SIZE, SUBPIXEL_BITS, Transform};

/// A bit for each plane that a vertex lies outside of.
pub(crate) mod outcode {
    /// Left, right, bottom and top. The next two bits are for the near and far planes.
    pub const SIDES: u32 = 0b1111;
    /// Like the sides, but far outside any image.
    pub const GUARD_BAND: u32 = 0b1111 << 6;
    pub const FIRST_USER_PLANE: u32 = 1 << 10;
    /// Not a plane: the vertex is not finite, or its w is too small to divide by.
    pub const NO_WINDOW: u32 = 1 << 31;
}

/// The window coordinates that rasterization can work with. Their differences need 23 bits as subpixels.
const GUARD_BAND: [f32; 2] = [-0.5 * MAX_SIZE as f32, 1.5 * MAX_SIZE as f32];
const SUBPIXELS: f32 = (1 << SUBPIXEL_BITS) as f32;
const SMALLEST_W: f32 = 1e-30;

#[derive(Default)]
pub(crate) struct Viewport {
    /// For x, y and z; z goes up to `MAX_DEPTH`.
    scale: [f32; 3],
    center: [f32; 3],
    /// The guard band's left, right, bottom and top in normalized device coordinates.
    guard: [f32; 4],
    pub has_clip_planes: bool,
}

impl Viewport {
    pub fn new(state: &Transform) -> Self {
        let (rect, [near, far]) = (state.viewport, state.depth_range.map(unit));
        let [width, height] = [rect.width, rect.height].map(|size| size.min(MAX_SIZE) as f32 / 2.0);
        let depth = MAX_DEPTH as f32 / 2.0;
        let scale = [width, height, (far - near) * depth];
        let center = [rect.x as f32 + width, rect.y as f32 + height, (near + far) * depth];
        let guard = each!(i in 4 => (GUARD_BAND[i % 2] - center[i / 2]) / scale[i / 2].max(0.5));
        Self { scale, center, guard, has_clip_planes: state.clip_planes.iter().any(Option::is_some) }
    }

    #[inline(always)]
    pub(super) fn project<S: Simd>(&self, clip: Vector<S>, group: &mut Group) {
        outline!({
            let [x, y, z, w] = clip;
            let simd = w.simd;
            let is_usable = ((x + y + z + w) * 0.0).simd_eq(0.0) & w.simd_gt(SMALLEST_W);
            let mut codes = is_usable.select(Words::splat(simd, 0), Words::splat(simd, outcode::NO_WINDOW));
            let guard = each!(i in 4 => w * self.guard[i]);
            let pairs = [(x, -w), (w, x), (y, -w), (w, y), (z, -w), (w, z)];
            let guard_pairs = [(x, guard[0]), (guard[1], x), (y, guard[2]), (guard[3], y)];
            each!(bit in [0, 1, 2, 3, 4, 5, 6, 7, 8, 9] => {
                let (high, low) = if bit < 6 { pairs[bit % 6] } else { guard_pairs[(bit + 2) % 4] };
                codes = high.simd_lt(low).select(codes | 1 << bit, codes);
            });
            let inverse = w.recip();
            let window = each!(i in 3 => clip[i] * inverse * self.scale[i] + self.center[i]);
            let [x, y] = each!(i in 2 => round(clamp(window[i], GUARD_BAND[0], GUARD_BAND[1]) * SUBPIXELS).bitcast());
            store_vectors([x, y, window[2], w], bytemuck::cast_mut(&mut group.window));
            group.clip = each!(i in 4 => *clip[i]);
            group.outcodes = *codes;
        })
    }

    /// How far inside the plane of an outcode bit, other than a user's, a point is.
    pub fn distance(&self, bit: usize, clip: [f64; 4]) -> f64 {
        let sign = if bit.is_multiple_of(2) { 1.0 } else { -1.0 };
        match bit.checked_sub(6) {
            None => clip[3] + sign * clip[bit / 2],
            Some(side) => sign * (clip[side / 2] - f64::from(self.guard[side]) * clip[3]),
        }
    }

    /// Window x, y and z without rounding.
    pub fn exact(&self, clip: [f64; 4]) -> [f64; 3] {
        each!(i in 3 => clip[i] / clip[3] * f64::from(self.scale[i]) + f64::from(self.center[i]))
    }

    /// Projects a vertex that clipping has made.
    pub fn window(&self, clip: [f64; 4]) -> Option<Window> {
        let ([x, y, z], w) = (self.exact(clip), clip[3] as f32);
        let snap = |v: f64| libm::rintf((v as f32).clamp(GUARD_BAND[0], GUARD_BAND[1]) * SUBPIXELS) as i32;
        (w > SMALLEST_W && (x + y + z).is_finite()).then(|| Window { x: snap(x), y: snap(y), z: z as f32, w })
    }
}
