//! The pixel transfer modes and maps, and what they do to pixels (§3.6.3, §3.6.5).

use std::array::from_fn;

use gl_raster::{Color, OutOfMemory, unit};

use crate::Context;
use crate::caller::Output;
use crate::diagnostics::Other;
use crate::generated::enums::PixelMapName;
use crate::generated::settings::PixelTransferParameter;
use crate::number::{Number, clamp_unit, show};
use crate::objects::try_vec;
use crate::state::State;

/// In the order of their enums. None is empty, and those that an index is looked up in have 2ⁿ entries.
pub struct PixelMaps([Vec<f64>; 10]);

const FIRST_MAP: PixelMapName = PixelMapName::PixelMapIToI;

impl PixelMapName {
    fn place(self) -> usize {
        (self.raw() - FIRST_MAP.raw()) as usize
    }

    fn holds_indices(self) -> bool {
        matches!(self, Self::PixelMapIToI | Self::PixelMapSToS)
    }
}

impl Default for PixelMaps {
    fn default() -> Self {
        Self(from_fn(|_| vec![0.0]))
    }
}

impl PixelMaps {
    /// Each map's name and entries.
    pub fn show(&self) -> impl Iterator<Item = (u32, String)> {
        (FIRST_MAP.raw()..).zip(self.0.iter().map(|entries| show(entries)))
    }

    fn entry(&self, place: usize, index: u32) -> f64 {
        self.0[place][index as usize & (self.0[place].len() - 1)]
    }
}

pub struct Transfer<'a> {
    state: &'a State,
    maps: &'a PixelMaps,
    scale: Color,
    bias: Color,
}

impl<'a> Transfer<'a> {
    pub(super) fn new(state: &'a State, maps: &'a PixelMaps) -> Self {
        let scale = [state.red_scale(), state.green_scale(), state.blue_scale(), state.pixel_alpha_scale()];
        let bias = [state.red_bias(), state.green_bias(), state.blue_bias(), state.alpha_bias()];
        Self { state, maps, scale, bias }
    }

    pub(super) fn keeps_colors(&self) -> bool {
        self.scale == [1.0; 4] && self.bias == [0.0; 4] && !self.state.map_color()
    }

    pub(super) fn keeps_depths(&self) -> bool {
        self.state.depth_scale() == 1.0 && self.state.depth_bias() == 0.0
    }

    /// With the final clamping.
    pub(super) fn colors(&self, colors: &mut [Color]) {
        let (scale, bias) = (self.scale, self.bias);
        for color in &mut *colors {
            *color = from_fn(|at| unit(color[at] * scale[at] + bias[at]));
        }
        if self.state.map_color() {
            for (at, component) in colors.as_flattened_mut().iter_mut().enumerate() {
                let map = &self.maps.0[PixelMapName::PixelMapRToR.place() + at % 4];
                *component = map[(*component * (map.len() - 1) as f32 + 0.5) as usize] as f32;
            }
        }
    }

    #[inline]
    pub(super) fn depth(&self, depth: f64) -> f64 {
        clamp_unit(depth * f64::from(self.state.depth_scale()) + f64::from(self.state.depth_bias()))
    }

    /// Indices are kept with no bits after the binary point.
    fn shifted(&self, index: u32) -> u32 {
        let shift = self.state.index_shift();
        let shifted =
            if shift >= 0 { index.unbounded_shl(shift as u32) } else { index.unbounded_shr(shift.unsigned_abs()) };
        shifted.wrapping_add_signed(self.state.index_offset())
    }

    fn mapped(&self, index: u32, map: PixelMapName, is_enabled: bool) -> u32 {
        let index = self.shifted(index);
        if is_enabled { libm::round(self.maps.entry(map.place(), index)) as i64 as u32 } else { index }
    }

    pub(super) fn color_index(&self, index: u32) -> u32 {
        self.mapped(index, PixelMapName::PixelMapIToI, self.state.map_color())
    }

    pub(super) fn stencil(&self, index: u32) -> u32 {
        self.mapped(index, PixelMapName::PixelMapSToS, self.state.map_stencil())
    }

    pub(super) fn color_of_index(&self, index: u32) -> Color {
        let index = self.shifted(index);
        from_fn(|at| self.maps.entry(PixelMapName::PixelMapIToR.place() + at, index) as f32)
    }
}

macro_rules! sizes {
    ($($function:ident: $map:ident),*) => {$(
        pub(crate) fn $function(&self) -> i32 {
            self.pixel_maps.0[PixelMapName::$map.place()].len() as i32
        }
    )*};
}

impl Context {
    pub(crate) fn transfer(&self) -> Transfer<'_> {
        Transfer::new(&self.state, &self.pixel_maps)
    }

    pub(crate) fn pixel_transfer(&mut self, setting: PixelTransferParameter) {
        self.store_pixel_transfer(setting);
    }

    pub(crate) fn pixel_map<T: Number>(
        &mut self,
        map: PixelMapName,
        _size: i32,
        values: &[T],
    ) -> Result<(), OutOfMemory> {
        if !values.is_empty() {
            let mut entries = try_vec(values.len())?;
            entries.extend(values.iter().map(|value| match map {
                PixelMapName::PixelMapIToI => value.double(),
                PixelMapName::PixelMapSToS => libm::round(value.double()),
                _ => clamp_unit(value.precisely_normalized()),
            }));
            self.pixel_maps.0[map.place()] = entries;
            self.note_other_write(Other::Map(map.raw()));
        }
        Ok(())
    }

    pub(crate) fn get_pixel_map<T: Number>(&self, map: PixelMapName, out: Output<T>) {
        let convert = if map.holds_indices() { T::from_double } else { T::from_normalized };
        out.fill(self.pixel_maps.0[map.place()].iter().copied().map(convert));
    }

    sizes!(
        pixel_map_i_to_i_size: PixelMapIToI, pixel_map_s_to_s_size: PixelMapSToS, pixel_map_i_to_r_size: PixelMapIToR,
        pixel_map_i_to_g_size: PixelMapIToG, pixel_map_i_to_b_size: PixelMapIToB, pixel_map_i_to_a_size: PixelMapIToA,
        pixel_map_r_to_r_size: PixelMapRToR, pixel_map_g_to_g_size: PixelMapGToG, pixel_map_b_to_b_size: PixelMapBToB,
        pixel_map_a_to_a_size: PixelMapAToA
    );
}
