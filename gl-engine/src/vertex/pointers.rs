//! Describing vertex arrays (§2.8).

use crate::Context;
use crate::caller::Address;
use crate::generated::enums::{ArrayType, InterleavedFormat, TextureUnit};

impl InterleavedFormat {
    /// How many texture coordinates, colour components, components of a normal and coordinates a vertex has, in this
    /// order, and the type of its colour (table 2.5).
    fn layout(self) -> ([i32; 4], ArrayType) {
        use ArrayType::{Float, UnsignedByte};
        match self {
            Self::V2f => ([0, 0, 0, 2], Float),
            Self::V3f => ([0, 0, 0, 3], Float),
            Self::C4ubV2f => ([0, 4, 0, 2], UnsignedByte),
            Self::C4ubV3f => ([0, 4, 0, 3], UnsignedByte),
            Self::C3fV3f => ([0, 3, 0, 3], Float),
            Self::N3fV3f => ([0, 0, 3, 3], Float),
            Self::C4fN3fV3f => ([0, 4, 3, 3], Float),
            Self::T2fV3f => ([2, 0, 0, 3], Float),
            Self::T4fV4f => ([4, 0, 0, 4], Float),
            Self::T2fC4ubV3f => ([2, 4, 0, 3], UnsignedByte),
            Self::T2fC3fV3f => ([2, 3, 0, 3], Float),
            Self::T2fN3fV3f => ([2, 0, 3, 3], Float),
            Self::T2fC4fN3fV3f => ([2, 4, 3, 3], Float),
            Self::T4fC4fN3fV4f => ([4, 4, 3, 4], Float),
        }
    }
}

/// Stores an array's description, and with it the buffer that is bound (§2.9.1).
macro_rules! describe {
    ($context:ident, $bound:ident, $bind:ident $(, $unit:ident)?; $($setter:ident($($value:expr),*);)*) => {{
        $($context.state.$setter($($value),*);)*
        if $context.state.$bound($($unit)?) != $context.state.array_buffer_binding() {
            $context.state.$bind($($unit,)? $context.state.array_buffer_binding().clone());
        }
    }};
}

impl Context {
    #[inline]
    pub(crate) fn client_active_texture(&mut self, unit: TextureUnit) {
        self.state.set_client_active_texture(unit);
    }

    #[inline(always)]
    pub(crate) fn selected_client_unit(&self) -> usize {
        self.state.client_active_texture().0 % gl_raster::MAX_TEXTURE_UNITS
    }

    #[inline]
    pub(crate) fn vertex_pointer(&mut self, size: i32, ty: ArrayType, stride: i32, pointer: Address) {
        describe!(self, vertex_array_buffer_binding, set_vertex_array_buffer_binding;
            set_vertex_array_size(size);
            set_vertex_array_type(ty);
            set_vertex_array_stride(stride);
            set_vertex_array_pointer(pointer);
        );
    }

    #[inline]
    pub(crate) fn normal_pointer(&mut self, ty: ArrayType, stride: i32, pointer: Address) {
        describe!(self, normal_array_buffer_binding, set_normal_array_buffer_binding;
            set_normal_array_type(ty);
            set_normal_array_stride(stride);
            set_normal_array_pointer(pointer);
        );
    }

    #[inline]
    pub(crate) fn color_pointer(&mut self, size: i32, ty: ArrayType, stride: i32, pointer: Address) {
        describe!(self, color_array_buffer_binding, set_color_array_buffer_binding;
            set_color_array_size(size);
            set_color_array_type(ty);
            set_color_array_stride(stride);
            set_color_array_pointer(pointer);
        );
    }

    pub(crate) fn secondary_color_pointer(&mut self, size: i32, ty: ArrayType, stride: i32, pointer: Address) {
        describe!(self, secondary_color_array_buffer_binding, set_secondary_color_array_buffer_binding;
            set_secondary_color_array_size(size);
            set_secondary_color_array_type(ty);
            set_secondary_color_array_stride(stride);
            set_secondary_color_array_pointer(pointer);
        );
    }

    pub(crate) fn index_pointer(&mut self, ty: ArrayType, stride: i32, pointer: Address) {
        describe!(self, index_array_buffer_binding, set_index_array_buffer_binding;
            set_index_array_type(ty);
            set_index_array_stride(stride);
            set_index_array_pointer(pointer);
        );
    }

    pub(crate) fn fog_coord_pointer(&mut self, ty: ArrayType, stride: i32, pointer: Address) {
        describe!(self, fog_coord_array_buffer_binding, set_fog_coord_array_buffer_binding;
            set_fog_coord_array_type(ty);
            set_fog_coord_array_stride(stride);
            set_fog_coord_array_pointer(pointer);
        );
    }

    pub(crate) fn edge_flag_pointer(&mut self, stride: i32, pointer: Address) {
        describe!(self, edge_flag_array_buffer_binding, set_edge_flag_array_buffer_binding;
            set_edge_flag_array_stride(stride);
            set_edge_flag_array_pointer(pointer);
        );
    }

    #[inline]
    pub(crate) fn tex_coord_pointer(&mut self, size: i32, ty: ArrayType, stride: i32, pointer: Address) {
        let unit = self.selected_client_unit();
        describe!(self, texture_coord_array_buffer_binding, set_texture_coord_array_buffer_binding, unit;
            set_texture_coord_array_size(unit, size);
            set_texture_coord_array_type(unit, ty);
            set_texture_coord_array_stride(unit, stride);
            set_texture_coord_array_pointer(unit, pointer);
        );
    }

    pub(crate) fn interleaved_arrays(&mut self, format: InterleavedFormat, stride: i32, pointer: Address) {
        let ([tex_coords, color, normal, position], color_type) = format.layout();
        let color_at = 4 * tex_coords;
        let normal_at = color_at + color * color_type.bytes() as i32;
        let position_at = normal_at + 4 * normal;
        let stride = if stride == 0 { position_at + 4 * position } else { stride };
        self.state.set_edge_flag_array(false);
        self.state.set_index_array(false);
        self.state.set_secondary_color_array(false);
        self.state.set_fog_coord_array(false);
        self.state.set_texture_coord_array(self.selected_client_unit(), tex_coords > 0);
        self.state.set_color_array(color > 0);
        self.state.set_normal_array(normal > 0);
        self.state.set_vertex_array(true);
        if tex_coords > 0 {
            self.tex_coord_pointer(tex_coords, ArrayType::Float, stride, pointer);
        }
        if color > 0 {
            self.color_pointer(color, color_type, stride, pointer.add(color_at as usize));
        }
        if normal > 0 {
            self.normal_pointer(ArrayType::Float, stride, pointer.add(normal_at as usize));
        }
        self.vertex_pointer(position, ArrayType::Float, stride, pointer.add(position_at as usize));
    }
}
