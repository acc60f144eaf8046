//! Generating and transforming texture coordinates (§2.11.4).

use super::matrices::{plane_distance, transform};
use crate::simd::*;
use crate::{IDENTITY, TexCoordTransform, TexGen};

#[inline(always)]
pub(super) fn tex_coords<S: Simd>(
    state: &TexCoordTransform,
    mut coords: Vector<S>,
    object: &Vector<S>,
    eye: &Vector<S>,
    normal: &Vector3<S>,
) -> Vector<S> {
    outline!({
        for (i, generator) in state.generate.iter().enumerate() {
            coords[i] = match generator {
                None => continue,
                Some(TexGen::ObjectLinear(plane)) => plane_distance(plane, *object),
                Some(TexGen::EyeLinear(plane)) => plane_distance(plane, *eye),
                Some(TexGen::NormalMap) => normal[i % 3],
                Some(mirroring) => {
                    let toward = normalize(super::point(eye));
                    let twice = dot(*normal, toward) * 2.0;
                    let reflected = each!(i in 3 => toward[i] - normal[i] * twice);
                    match mirroring {
                        TexGen::SphereMap => {
                            normalize([reflected[0], reflected[1], reflected[2] + 1.0])[i % 3] * 0.5 + 0.5
                        }
                        _ => reflected[i % 3],
                    }
                }
            };
        }
        if state.matrix == IDENTITY { coords } else { transform(&state.matrix, coords) }
    })
}
