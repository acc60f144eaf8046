//! The combinations of buffers that GLX and WGL offer.

use gl_engine::Config;

pub const ACCUM_BITS: u8 = 16;

/// Every combination for a screen or bitmap with these bits of red, green and blue. The first has every buffer but
/// the multisample buffer.
pub fn with_colors([red, green, blue]: [u8; 3]) -> Vec<Config> {
    let mut configs = Vec::new();
    for multisampled in [false, true] {
        for accum_bits in [ACCUM_BITS, 0] {
            for (depth_bits, stencil_bits) in [(24, 8), (24, 0), (0, 0)] {
                for alpha in [8, 0] {
                    configs.extend([true, false].map(|double_buffered| Config {
                        color_bits: [red, green, blue, alpha],
                        double_buffered,
                        depth_bits,
                        stencil_bits,
                        accum_bits,
                        multisampled,
                    }));
                }
            }
        }
    }
    configs
}

/// Whether a context for one can draw on a drawable of the other: the buffers that both have are equally deep.
pub fn are_compatible(one: Config, other: Config) -> bool {
    one.color_bits[..3] == other.color_bits[..3]
}
