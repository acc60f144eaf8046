//! Lighting (§2.14.1).

use super::fetch::fetch;
use super::{Group, Stage};
use crate::simd::*;
use crate::{Color, ColorMaterial, Light, Lighting, MAX_LIGHTS, Material, MaterialChange};

/// The enabled lights, with what need not be computed for each vertex.
#[derive(Default)]
pub(crate) struct Lights {
    sources: [Source; MAX_LIGHTS],
    count: usize,
    /// Whether a vertex's colour depends on where it is.
    pub need_position: bool,
}

#[derive(Clone, Copy, Default)]
struct Source {
    ambient: [f32; 3],
    diffuse: [f32; 3],
    specular: Option<[f32; 3]>,
    is_local: bool,
    /// A position if it is local, otherwise the unit vector towards it.
    place: [f32; 3],
    /// For a distant light and a distant viewer.
    half_vector: [f32; 3],
    attenuation: Option<[f32; 3]>,
    spot: Option<Spot>,
}

#[derive(Clone, Copy)]
struct Spot {
    /// The unit vector against the light's direction.
    axis: [f32; 3],
    cos_cutoff: f32,
    exponent: f32,
}

impl Lights {
    pub fn update(&mut self, state: &Lighting) {
        (self.count, self.need_position) = (0, state.local_viewer);
        for light in state.lights.iter().flatten() {
            self.sources[self.count] = Source::new(light);
            self.need_position |= self.sources[self.count].is_local;
            self.count += 1;
        }
    }
}

impl Source {
    fn new(light: &Light) -> Self {
        let rgb = |[r, g, b, _]: Color| [r, g, b];
        let [x, y, z, w] = light.position;
        let is_local = w != 0.0;
        let place = if is_local { [x / w, y / w, z / w] } else { unit_vector([x, y, z]) };
        Self {
            ambient: rgb(light.ambient),
            diffuse: rgb(light.diffuse),
            specular: Some(rgb(light.specular)).filter(|&color| color != [0.0; 3]),
            is_local,
            place,
            half_vector: unit_vector([place[0], place[1], place[2] + 1.0]),
            attenuation: Some(light.attenuation).filter(|&terms| is_local && terms != [1.0, 0.0, 0.0]),
            spot: (light.spot_cutoff != 180.0).then(|| Spot {
                axis: unit_vector(light.spot_direction.map(|component| -component)),
                cos_cutoff: libm::cosf(light.spot_cutoff.to_radians()),
                exponent: light.spot_exponent,
            }),
        }
    }
}

fn unit_vector([x, y, z]: [f32; 3]) -> [f32; 3] {
    let length = (x * x + y * y + z * z).sqrt();
    if length > 0.0 { [x / length, y / length, z / length] } else { [0.0; 3] }
}

/// A material in each lane.
struct Materials<S: Simd> {
    emission: Vector<S>,
    ambient: Vector<S>,
    diffuse: Vector<S>,
    specular: Vector<S>,
    shininess: Floats<S>,
    may_shine: bool,
}

impl<S: Simd> Materials<S> {
    #[inline(always)]
    fn splat(simd: S, material: &Material) -> Self {
        Self {
            emission: splat4(simd, material.emission),
            ambient: splat4(simd, material.ambient),
            diffuse: splat4(simd, material.diffuse),
            specular: splat4(simd, material.specular),
            shininess: Floats::splat(simd, material.shininess),
            may_shine: material.specular[..3] != [0.0; 3],
        }
    }

    #[inline(never)]
    fn apply(&mut self, changes: &[MaterialChange], ids: &[u32; LANES], side: usize) {
        self.may_shine = true;
        for (lane, &id) in ids.iter().enumerate() {
            let Some(change) = changes[..changes.partition_point(|change| change.first_vertex <= id)].last() else {
                continue;
            };
            let material = &change.materials[side];
            for i in 0..4 {
                self.emission[i][lane] = material.emission[i];
                self.ambient[i][lane] = material.ambient[i];
                self.diffuse[i][lane] = material.diffuse[i];
                self.specular[i][lane] = material.specular[i];
            }
            self.shininess[lane] = material.shininess;
        }
    }

    #[inline(always)]
    fn follow(&mut self, which: ColorMaterial, color: Vector<S>) {
        match which {
            ColorMaterial::Emission => self.emission = color,
            ColorMaterial::Ambient => self.ambient = color,
            ColorMaterial::Diffuse => self.diffuse = color,
            ColorMaterial::Specular => (self.specular, self.may_shine) = (color, true),
            ColorMaterial::AmbientAndDiffuse => (self.ambient, self.diffuse) = (color, color),
        }
    }
}

impl Stage<'_> {
    #[simd]
    #[inline(never)]
    pub(super) fn light<S: Simd>(
        &self,
        simd: S,
        ids: &[u32; LANES],
        eye: &Vector<S>,
        normal: &Vector3<S>,
        group: &mut Group,
    ) {
        let state = &self.state.lighting;
        let position = if self.lights.need_position { super::point(eye) } else { *normal };
        for side in 0..1 + usize::from(self.outputs.back_colors) {
            let back = side == 1;
            let mut material = Materials::splat(simd, &state.materials[side]);
            if !self.vertices.material_changes.is_empty() {
                material.apply(self.vertices.material_changes, ids, side);
            }
            if let Some((_, which)) = state.color_material.filter(|(faces, _)| faces.includes(back)) {
                material.follow(which, fetch(simd, &self.vertices.color, ids));
            }
            let normal = if back { each!(i in 3 => -normal[i]) } else { *normal };
            let [ambient, diffuse, specular] = self.gather_light(position, normal, &material);
            let mut primary = each!(i in 3 => {
                material.emission[i] + material.ambient[i] * ambient[i] + material.diffuse[i] * diffuse[i]
            });
            let mut secondary = each!(i in 3 => material.specular[i] * specular[i]);
            if !state.separate_specular {
                primary = each!(i in 3 => primary[i] + secondary[i]);
                secondary = splat3(simd, [0.0; 3]);
            }
            let out = if back { &mut group.back_colors[..] } else { &mut group.varyings[..] };
            let [r, g, b] = each!(i in 3 => saturate(primary[i]));
            store_vectors([r, g, b, saturate(material.diffuse[3])], &mut out[0]);
            if self.outputs.varyings.secondary {
                let [r, g, b] = each!(i in 3 => saturate(secondary[i]));
                store_vectors([r, g, b, Floats::splat(simd, 1.0)], &mut out[1]);
            }
        }
    }

    /// The ambient, diffuse and specular light that arrives, before the material's colours are applied.
    #[inline(always)]
    fn gather_light<S: Simd>(
        &self,
        position: Vector3<S>,
        normal: Vector3<S>,
        material: &Materials<S>,
    ) -> [Vector3<S>; 3] {
        outline!({
            let (state, simd) = (&self.state.lighting, material.shininess.simd);
            let zero = Floats::splat(simd, 0.0);
            let mut ambient = each!(i in 3 => Floats::splat(simd, state.scene_ambient[i]));
            let (mut diffuse, mut specular) = ([zero; 3], [zero; 3]);
            let viewer = match state.local_viewer && material.may_shine {
                true => normalize(each!(i in 3 => -position[i])),
                false => splat3(simd, [0.0, 0.0, 1.0]),
            };
            for source in &self.lights.sources[..self.lights.count] {
                let mut toward = splat3(simd, source.place);
                let mut strength = Floats::splat(simd, 1.0);
                if source.is_local {
                    toward = each!(i in 3 => toward[i] - position[i]);
                    let square = larger(dot(toward, toward), f32::MIN_POSITIVE);
                    let distance = square.sqrt();
                    let inverse = distance.recip();
                    toward = each!(i in 3 => toward[i] * inverse);
                    if let Some([constant, linear, quadratic]) = source.attenuation {
                        strength = larger(square * quadratic + distance * linear + constant, 1e-18).recip();
                    }
                }
                if let Some(spot) = source.spot {
                    let cosine = dot(toward, splat3(simd, spot.axis));
                    let inside = strength * power(cosine, Floats::splat(simd, spot.exponent));
                    strength = cosine.simd_ge(spot.cos_cutoff).select(inside, zero);
                }
                ambient = each!(i in 3 => ambient[i] + strength * source.ambient[i]);
                let incidence = dot(normal, toward);
                let scattered = larger(incidence, 0.0) * strength;
                diffuse = each!(i in 3 => diffuse[i] + scattered * source.diffuse[i]);
                if let Some(color) = source.specular.filter(|_| material.may_shine) {
                    let half_vector = match source.is_local || state.local_viewer {
                        true => normalize(each!(i in 3 => toward[i] + viewer[i])),
                        false => splat3(simd, source.half_vector),
                    };
                    let highlight = power(dot(normal, half_vector), material.shininess) * strength;
                    let highlight = incidence.simd_gt(0.0).select(highlight, zero);
                    specular = each!(i in 3 => specular[i] + highlight * color[i]);
                }
            }
            [ambient, diffuse, specular]
        })
    }
}
