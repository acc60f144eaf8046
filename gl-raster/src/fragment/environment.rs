//! Texture environments (§3.8.13).

use super::{RUN, Registers};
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

    /// If it multiplies by the texel, the bits that are set in that first, and the components of the previous colour
    /// that count as 1.
    #[inline(always)]
    pub fn modulation(&self) -> Option<(u32, [bool; 4])> {
        match *self {
            Self::Modulate(set_bits) => Some((set_bits, [false; 4])),
            Self::Replace(chosen) => Some((!byte_mask(chosen), chosen)),
            _ => None,
        }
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
            Self::Combine(combiners, constant) => combine(simd, combiners, constant, count.min(RUN), registers),
        }
    }
}

/// Tables 3.24 to 3.26. It works on one component of all colours at a time, and so looks at the state only once.
#[inline(always)]
fn combine<S: Simd>(simd: S, combiners: &[Combiner; 2], constant: &Color, count: usize, registers: &mut Registers<S>) {
    let Registers { colors, primary, texels, arguments, .. } = registers;
    let (colors, [arguments @ .., dots]) = (&mut colors[..count], arguments);
    // Alpha comes last, since the others may read it.
    for component in 0..4 {
        let Combiner { function, scale, .. } = combiners[component / 3];
        let sources = &combiners[component / 3].arguments[..function.arguments()];
        for (values, &(source, operand)) in arguments.iter_mut().zip(sources) {
            let from = if matches!(operand, Operand::Alpha | Operand::OneMinusAlpha) { 3 } else { component };
            let (sign, start) =
                if matches!(operand, Operand::Color | Operand::Alpha) { (1.0, 0.0) } else { (-1.0, 1.0) };
            let values = &mut values[..count];
            match source {
                Source::Unit(unit) => {
                    for (value, &texel) in values.iter_mut().zip(&texels[usize::from(unit) % MAX_TEXTURE_UNITS]) {
                        *value = float(((texel >> (8 * from as u32)) & 0xff).bitcast()) * (sign / 255.0) + start;
                    }
                }
                Source::Constant => values.fill(Floats::splat(simd, constant[from] * sign + start)),
                _ => {
                    let colors: &[Vector<S>] = if source == Source::Primary { primary } else { colors };
                    for (value, color) in values.iter_mut().zip(colors) {
                        *value = color[from] * sign + start;
                    }
                }
            }
        }
        let [a, b, c] = &*arguments;
        macro_rules! set {
            ($at:ident => $value:expr) => {
                for ($at, color) in colors.iter_mut().enumerate() {
                    color[component] = saturate($value * scale);
                }
            };
        }
        match function {
            _ if component == 3 && combiners[0].function == CombineFunction::Dot3Rgba => set!(at => dots[at]),
            CombineFunction::Modulate => set!(at => a[at] * b[at]),
            CombineFunction::Add => set!(at => a[at] + b[at]),
            CombineFunction::AddSigned => set!(at => a[at] + b[at] - 0.5),
            CombineFunction::Subtract => set!(at => a[at] - b[at]),
            CombineFunction::Interpolate => set!(at => a[at] * c[at] + b[at] * (1.0 - c[at])),
            CombineFunction::Dot3Rgb | CombineFunction::Dot3Rgba if component < 3 => {
                for (at, (color, dot)) in colors.iter_mut().zip(dots.iter_mut()).enumerate() {
                    let term = (a[at] - 0.5) * (b[at] - 0.5) * 4.0;
                    *dot = if component == 0 { term } else { *dot + term };
                    if component == 2 {
                        color[..3].fill(saturate(*dot * scale));
                    }
                }
            }
            _ => set!(at => a[at]),
        }
    }
}
