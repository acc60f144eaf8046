//! Texture environments (§3.8.13).

use super::Registers;
use crate::simd::*;
use crate::{
    BaseFormat, Color, CombineFunction, Combiner, Environment, MAX_TEXTURE_UNITS, Operand, Source, TextureUnit,
};

pub(super) enum EnvironmentStage {
    Pass,
    /// Multiplies by the texel, in which these bits are set first.
    Modulate(u32),
    /// Takes the chosen components from the texel.
    Replace([bool; 4]),
    /// For RGB and alpha. Textures are named by `Source::Unit`, and counted among the units that have one.
    Combine([Combiner; 2], Color),
}

impl CombineFunction {
    fn arguments(self) -> usize {
        match self {
            Self::Replace => 1,
            Self::Interpolate => 3,
            _ => 2,
        }
    }
}

impl EnvironmentStage {
    /// For unit `index`; `textured` has a bit for each unit with a texture.
    pub fn new(state: &TextureUnit, format: BaseFormat, index: usize, textured: u8) -> Self {
        use CombineFunction::{Add, Interpolate, Modulate, Replace};
        use Operand::{Alpha, Color};
        use Source::{Constant, Previous, Texture};
        let has_color = format != BaseFormat::Alpha;
        let combiner = |function, arguments| Combiner { function, arguments, scale: 1.0 };
        let add = |operand| combiner(Add, [(Previous, operand), (Texture, operand), (Texture, operand)]);
        let blend = |operand| combiner(Interpolate, [(Constant, operand), (Previous, operand), (Texture, operand)]);
        let modulate_alpha = Combiner { function: Modulate, ..add(Alpha) };
        let is_intensity = format == BaseFormat::Intensity;
        // Tables 3.22 and 3.23. Components that the format lacks are stored as the values that change nothing here.
        let mut combiners = match state.environment {
            Environment::Modulate => return Self::Modulate(byte_mask([!has_color, !has_color, !has_color, false])),
            Environment::Replace => {
                let has_alpha = !matches!(format, BaseFormat::Luminance | BaseFormat::Rgb);
                return Self::Replace([has_color, has_color, has_color, has_alpha]);
            }
            Environment::Decal => match format {
                BaseFormat::Rgb => return Self::Replace([true, true, true, false]),
                BaseFormat::Rgba => [
                    combiner(Interpolate, [(Texture, Color), (Previous, Color), (Texture, Alpha)]),
                    combiner(Replace, [(Previous, Alpha); 3]),
                ],
                _ => return Self::Pass,
            },
            Environment::Blend => [blend(Color), if is_intensity { blend(Alpha) } else { modulate_alpha }],
            Environment::Add => [add(Color), if is_intensity { add(Alpha) } else { modulate_alpha }],
            Environment::Combine { rgb, alpha } if rgb.function == CombineFunction::Dot3Rgba => {
                [rgb, Combiner { scale: alpha.scale, ..combiner(Replace, [(Previous, Alpha); 3]) }]
            }
            Environment::Combine { rgb, alpha } => [rgb, alpha],
        };
        for combiner in &mut combiners {
            let used = combiner.function.arguments();
            for (source, _) in &mut combiner.arguments[..used] {
                let unit = match *source {
                    Texture => index,
                    Source::Unit(unit) => unit.into(),
                    Source::Primary if textured.trailing_zeros() as usize == index => {
                        *source = Previous;
                        continue;
                    }
                    _ => continue,
                };
                if unit >= MAX_TEXTURE_UNITS || textured >> unit & 1 == 0 {
                    return Self::Pass;
                }
                *source = Source::Unit((textured & ((1 << unit) - 1)).count_ones() as u8);
            }
        }
        Self::Combine(combiners, state.color.map(unit))
    }

    pub fn reads_primary(&self) -> bool {
        let reads = |combiner: &Combiner| combiner.arguments.iter().any(|&(source, _)| source == Source::Primary);
        matches!(self, Self::Combine(combiners, _) if combiners.iter().any(reads))
    }

    /// Changes the first `count` colours; `index` counts the units that have a texture.
    #[simd]
    #[inline(never)]
    pub fn apply<S: Simd>(&self, simd: S, index: usize, count: usize, registers: &mut Registers<S>) {
        let pairs = registers.colors.iter_mut().zip(&registers.texels[index]).take(count);
        match self {
            Self::Pass => {}
            &Self::Modulate(set_bits) => {
                for (color, &texel) in pairs {
                    let texel = unpack(texel | set_bits);
                    *color = each!(i in 4 => color[i] * texel[i]);
                }
            }
            &Self::Replace(chosen) => {
                for (color, &texel) in pairs {
                    let texel = unpack(texel);
                    each!(i in 4 => if chosen[i] { color[i] = texel[i] });
                }
            }
            Self::Combine([rgb, alpha], constant) => {
                let constant = splat4(simd, *constant);
                for at in 0..count.min(super::RUN) {
                    let [r, g, b] = combine::<S, 3>(rgb, &constant, registers, at);
                    let a = match rgb.function {
                        CombineFunction::Dot3Rgba => r * alpha.scale,
                        _ => combine::<S, 1>(alpha, &constant, registers, at)[0] * alpha.scale,
                    };
                    let result = [r * rgb.scale, g * rgb.scale, b * rgb.scale, a];
                    registers.colors[at] = each!(i in 4 => saturate(result[i]));
                }
            }
        }
    }
}

/// Tables 3.24 to 3.26, for the three colour components or for alpha, before scaling.
#[inline(always)]
fn combine<S: Simd, const N: usize>(
    combiner: &Combiner,
    constant: &Vector<S>,
    registers: &Registers<S>,
    at: usize,
) -> Vector3<S> {
    outline!({
        macro_rules! argument {
        ($index:expr) => {{
            let (source, operand) = combiner.arguments[$index];
            let value = match source {
                Source::Unit(unit) => unpack(registers.texels[usize::from(unit) % MAX_TEXTURE_UNITS][at]),
                Source::Constant => *constant,
                Source::Primary => registers.primary[at],
                Source::Previous | Source::Texture => registers.colors[at],
            };
            let is_alpha = N == 1 || matches!(operand, Operand::Alpha | Operand::OneMinusAlpha);
            let value = if is_alpha { [value[3]; 3] } else { [value[0], value[1], value[2]] };
            if matches!(operand, Operand::Color | Operand::Alpha) { value } else { each!(i in 3 => 1.0 - value[i]) }
        }};
    }
        let a = argument!(0);
        if combiner.function == CombineFunction::Replace {
            return a;
        }
        let b = argument!(1);
        match combiner.function {
            CombineFunction::Replace | CombineFunction::Modulate => each!(i in 3 => a[i] * b[i]),
            CombineFunction::Add => each!(i in 3 => a[i] + b[i]),
            CombineFunction::AddSigned => each!(i in 3 => a[i] + b[i] - 0.5),
            CombineFunction::Subtract => each!(i in 3 => a[i] - b[i]),
            CombineFunction::Interpolate => {
                let c = argument!(2);
                each!(i in 3 => a[i] * c[i] + b[i] * (1.0 - c[i]))
            }
            CombineFunction::Dot3Rgb | CombineFunction::Dot3Rgba => {
                [dot(each!(i in 3 => a[i] - 0.5), each!(i in 3 => b[i] - 0.5)) * 4.0; 3]
            }
        }
    })
}
