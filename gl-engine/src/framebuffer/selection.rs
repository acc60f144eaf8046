//! Which buffers a framebuffer has, and which of them are drawn to and read from (§4.2.1, §4.3.2).

use gl_raster::{Attachment, ColorAttachment, Format, Image, MAX_DEPTH};

use super::Framebuffer;
use super::objects::{DEPTH_SLOT, STENCIL_SLOT};
use crate::Context;
use crate::generated::enums::ColorBuffer;
use crate::generated::variables::VisualState;
use crate::limits::SAMPLES;
use crate::objects::Binding;
use crate::state::Stale;
use crate::texture::Components;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Draw,
    Read,
}

#[derive(Clone)]
pub struct ColorPlane {
    pub attachment: Attachment,
    pub components: Components,
}

impl From<&ColorPlane> for ColorAttachment {
    fn from(plane: &ColorPlane) -> Self {
        Self { attachment: plane.attachment.clone(), has_alpha: plane.components.keeps_alpha() }
    }
}

/// The buffers that one side uses.
#[derive(Default)]
pub struct Buffers {
    pub colors: Vec<ColorPlane>,
    pub depth: Option<Attachment>,
    pub stencil: Option<Attachment>,
    /// The size that all buffers of the framebuffer have in common, chosen or not.
    pub size: (u32, u32),
    pub includes_front: bool,
}

impl Buffers {
    pub fn is_multisampled(&self) -> bool {
        let planes = self.colors.iter().map(|plane| &plane.attachment).chain(&self.depth).chain(&self.stencil);
        planes.into_iter().any(|plane| plane.image.desc().multisampled)
    }
}

impl ColorBuffer {
    /// Whether it names a window's front left buffer, and its back left buffer. There are no others.
    fn front_and_back(self) -> (bool, bool) {
        match self {
            Self::Front | Self::FrontLeft => (true, false),
            Self::Back | Self::BackLeft => (false, true),
            Self::Left | Self::FrontAndBack => (true, true),
            _ => (false, false),
        }
    }

    pub(super) fn slot(self) -> Option<usize> {
        if let Self::NthColorAttachment(slot) = self { Some(slot) } else { None }
    }
}

impl Context {
    #[inline(always)]
    pub(crate) fn framebuffer(&self, side: Side) -> &Binding<Framebuffer> {
        match side {
            Side::Draw => self.state.draw_framebuffer_binding(),
            Side::Read => self.state.read_framebuffer_binding(),
        }
    }

    /// Whether the bound framebuffer can have any of the buffers that `buffer` names.
    pub(crate) fn can_select(&self, side: Side, buffer: ColorBuffer) -> bool {
        let (front, back) = buffer.front_and_back();
        let has_back = || self.window.drawable(side).is_some_and(|drawable| drawable.config().double_buffered);
        let is_object = self.framebuffer(side).0.is_some();
        buffer == ColorBuffer::None || if is_object { buffer.slot().is_some() } else { front || back && has_back() }
    }

    pub(crate) fn draw_buffer(&mut self, buffer: ColorBuffer) {
        self.select_buffer_of(Side::Draw, buffer);
    }

    pub(crate) fn read_buffer(&mut self, buffer: ColorBuffer) {
        self.select_buffer_of(Side::Read, buffer);
    }

    /// Each framebuffer remembers its own choice; the state variable shows that of the bound one.
    fn select_buffer_of(&mut self, side: Side, buffer: ColorBuffer) {
        match &self.framebuffer(side).0 {
            Some(framebuffer) => framebuffer.lock().selected[side as usize] = buffer,
            None => self.window.selected[side as usize] = buffer,
        }
        self.show_selection(side);
    }

    pub(super) fn show_selection(&mut self, side: Side) {
        let object = self.framebuffer(side).0.as_ref();
        let buffer = object.map_or(self.window.selected, |framebuffer| framebuffer.lock().selected)[side as usize];
        match side {
            Side::Draw => self.state.set_draw_buffer(buffer),
            Side::Read => self.state.set_read_buffer(buffer),
        }
        self.state.stale |= Stale::TARGET;
    }

    /// Gives the bound framebuffers the choices that a pop has restored, where they can have them.
    pub(crate) fn adopt_buffer_selection(&mut self) {
        for (side, buffer) in [(Side::Draw, self.state.draw_buffer()), (Side::Read, self.state.read_buffer())] {
            if self.can_select(side, buffer) { self.select_buffer_of(side, buffer) } else { self.show_selection(side) }
        }
    }

    fn selected(&self, side: Side) -> ColorBuffer {
        if side == Side::Draw { self.state.draw_buffer() } else { self.state.read_buffer() }
    }

    pub(crate) fn buffers(&self, side: Side) -> Buffers {
        match &self.framebuffer(side).0 {
            Some(framebuffer) => framebuffer.lock().buffers(self.selected(side)),
            None => self.window_buffers(side),
        }
    }

    /// What others have drawn in the window need not be fetched if it is about to be cleared away.
    pub(super) fn spare_loading_front(&self) {
        let draws_to_front = self.framebuffer(Side::Draw).0.is_none() && self.state.draw_buffer().front_and_back().0;
        if let Some(drawable) = self.window.drawable(Side::Draw).filter(|_| draws_to_front) {
            drawable.surface().ignore_foreign_drawing();
        }
    }

    fn window_buffers(&self, side: Side) -> Buffers {
        let Some(drawable) = self.window.drawable(side) else { return Buffers::default() };
        let components = if drawable.config().color_bits[3] > 0 { Components::Rgba } else { Components::Rgb };
        let (front, back) = self.selected(side).front_and_back();
        let mut surface = drawable.surface();
        let images = [front.then(|| surface.front()), surface.planes.back.clone().filter(|_| back)];
        let plane = |image: Image| ColorPlane { attachment: image.into(), components };
        Buffers {
            colors: images.into_iter().flatten().map(plane).collect(),
            depth: surface.planes.depth.clone().map(Attachment::from),
            stencil: surface.planes.stencil.clone().map(Attachment::from),
            size: surface.planes.size(),
            includes_front: front,
        }
    }

    pub(crate) fn visual(&self) -> VisualState {
        self.visual_of(Side::Draw)
    }

    pub(crate) fn visual_of(&self, side: Side) -> VisualState {
        let config = match &self.framebuffer(side).0 {
            Some(framebuffer) => Some(framebuffer.lock().config()),
            None => self.window.drawable(side).map(|drawable| drawable.config()),
        };
        let none = VisualState { rgba_mode: true, ..Default::default() };
        let Some(config) = config else { return none };
        let ([red_bits, green_bits, blue_bits, alpha_bits], accum) =
            (config.color_bits.map(i32::from), config.accum_bits.into());
        VisualState {
            sample_buffers: config.multisampled.into(),
            samples: if config.multisampled { SAMPLES } else { 0 },
            red_bits,
            green_bits,
            blue_bits,
            alpha_bits,
            depth_bits: config.depth_bits.min(MAX_DEPTH.count_ones() as u8).into(),
            stencil_bits: config.stencil_bits.into(),
            accum_red_bits: accum,
            accum_green_bits: accum,
            accum_blue_bits: accum,
            accum_alpha_bits: accum,
            doublebuffer: config.double_buffered,
            ..none
        }
    }
}

impl Framebuffer {
    fn buffers(&self, selected: ColorBuffer) -> Buffers {
        let images: Vec<_> = self.images().collect();
        let image = |slot: usize| images.iter().find(|(own, _)| *own == slot).map(|(_, image)| image);
        let plane = |slot: usize, format: Format| image(slot)?.plane(format);
        let color = selected.slot().and_then(|slot| {
            Some(ColorPlane { attachment: plane(slot, Format::Rgba8)?, components: image(slot)?.storage.components })
        });
        let sizes = images.iter().map(|(_, image)| image.storage.size());
        Buffers {
            colors: color.into_iter().collect(),
            depth: plane(DEPTH_SLOT, Format::Depth),
            stencil: plane(STENCIL_SLOT, Format::Stencil),
            size: sizes
                .map(|[width, height, _]| (width, height))
                .reduce(|a, b| (a.0.min(b.0), a.1.min(b.1)))
                .unwrap_or_default(),
            includes_front: false,
        }
    }

    /// The bits of the first colour attachment, and of the others.
    fn config(&self) -> crate::Config {
        let images: Vec<_> = self.images().collect();
        let sizes = |slots: std::ops::Range<usize>| {
            let image = images.iter().find(|(slot, _)| slots.contains(slot));
            image.map(|(_, image)| image.storage.components.as_buffer()).unwrap_or_default()
        };
        let color = sizes(0..DEPTH_SLOT);
        crate::Config {
            color_bits: [color.red, color.green, color.blue, color.alpha].map(|bits| bits as u8),
            double_buffered: false,
            depth_bits: sizes(DEPTH_SLOT..STENCIL_SLOT).depth as u8,
            stencil_bits: sizes(STENCIL_SLOT..STENCIL_SLOT + 1).stencil as u8,
            accum_bits: 0,
            multisampled: images.iter().any(|(_, image)| image.storage.is_multisampled()),
        }
    }
}
