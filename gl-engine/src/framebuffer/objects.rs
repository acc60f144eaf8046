//! Framebuffer objects and their attachments (ARB_framebuffer_object, §4.4.1 to §4.4.3).

use std::ops::Range;

use gl_raster::{Format, OutOfMemory};

use super::{Renderbuffer, Side};
use crate::Context;
use crate::caller::Output;
use crate::generated::enums::{
    Attachment, AttachmentKind, AttachmentQuery, ColorBuffer, ComponentType, FramebufferTarget, RenderbufferTarget,
    TextureTarget,
};
use crate::generated::gl;
use crate::generated::variables::AttachmentState;
use crate::limits::COLOR_ATTACHMENTS;
use crate::objects::{Binding, Handle, lock};
use crate::state::Stale;
use crate::texture::{Sizes, Storage, Texture};

/// The colour attachments come first.
pub const DEPTH_SLOT: usize = COLOR_ATTACHMENTS;
pub const STENCIL_SLOT: usize = DEPTH_SLOT + 1;

pub struct Framebuffer {
    pub(super) slots: [Option<Attached>; STENCIL_SLOT + 1],
    /// What glDrawBuffer and glReadBuffer chose.
    pub(super) selected: [ColorBuffer; 2],
}

impl Default for Framebuffer {
    fn default() -> Self {
        Self { slots: Default::default(), selected: [ColorBuffer::NthColorAttachment(0); 2] }
    }
}

#[derive(Clone)]
pub(super) enum Attached {
    Renderbuffer(Handle<Renderbuffer>),
    Texture { texture: Handle<Texture>, face: usize, level: usize, layer: u32 },
}

/// What an attachment leads to at this moment.
pub(super) struct AttachedImage {
    pub storage: Storage,
    pub layer: u32,
}

impl AttachedImage {
    pub fn plane(&self, format: Format) -> Option<gl_raster::Attachment> {
        Some(gl_raster::Attachment { image: self.storage.image(format)?.clone(), layer: self.layer })
    }
}

impl Attached {
    pub fn identity(&self) -> usize {
        match self {
            Self::Renderbuffer(renderbuffer) => renderbuffer.identity(),
            Self::Texture { texture, .. } => texture.identity(),
        }
    }

    fn image(&self) -> AttachedImage {
        match self {
            Self::Renderbuffer(renderbuffer) => {
                AttachedImage { storage: renderbuffer.lock().storage.clone(), layer: 0 }
            }
            Self::Texture { texture, face, level, layer } => {
                let storage = texture.lock().level(*face, *level).map(|level| level.storage.clone());
                AttachedImage { storage: storage.unwrap_or_default(), layer: *layer }
            }
        }
    }

    fn state(&self) -> AttachmentState {
        let components = self.image().storage.components;
        let sized = AttachmentState::with_sizes(components.as_buffer());
        match self {
            Self::Renderbuffer(renderbuffer) => {
                AttachmentState { kind: AttachmentKind::Renderbuffer, name: renderbuffer.name, ..sized }
            }
            Self::Texture { texture, face, level, layer } => AttachmentState {
                kind: AttachmentKind::Texture,
                name: texture.name,
                face: if texture.lock().faces() > 1 { gl::GL_TEXTURE_CUBE_MAP_POSITIVE_X + *face as u32 } else { 0 },
                level: *level as i32,
                layer: *layer as i32,
                ..sized
            },
        }
    }
}

impl AttachmentState {
    fn with_sizes(sizes: Sizes) -> Self {
        Self {
            red_size: sizes.red,
            green_size: sizes.green,
            blue_size: sizes.blue,
            alpha_size: sizes.alpha,
            depth_size: sizes.depth,
            stencil_size: sizes.stencil,
            component_type: if sizes.stencil > 0 && sizes.depth == 0 {
                ComponentType::Index
            } else {
                ComponentType::UnsignedNormalized
            },
            ..Default::default()
        }
    }
}

impl Framebuffer {
    /// Each slot that has an attachment, with its image.
    pub(super) fn images(&self) -> impl Iterator<Item = (usize, AttachedImage)> {
        self.slots.iter().enumerate().filter_map(|(slot, attached)| Some((slot, attached.as_ref()?.image())))
    }
}

impl FramebufferTarget {
    pub(crate) fn side(self) -> Side {
        if self == Self::ReadFramebuffer { Side::Read } else { Side::Draw }
    }
}

impl Attachment {
    /// None for the buffers of a window.
    pub(crate) fn slots(self) -> Range<usize> {
        match self {
            Self::NthColorAttachment(slot) => slot..slot + 1,
            Self::DepthAttachment => DEPTH_SLOT..STENCIL_SLOT,
            Self::StencilAttachment => STENCIL_SLOT..STENCIL_SLOT + 1,
            Self::DepthStencilAttachment => DEPTH_SLOT..STENCIL_SLOT + 1,
            _ => 0..0,
        }
    }
}

impl Context {
    pub(crate) fn gen_framebuffers(&mut self, count: i32, names: Output<u32>) -> Result<(), OutOfMemory> {
        lock(&self.shared.framebuffers).generate(count, names)
    }

    pub(crate) fn is_framebuffer(&self, name: u32) -> bool {
        lock(&self.shared.framebuffers).get(name).is_some()
    }

    pub(crate) fn bind_framebuffer(&mut self, target: FramebufferTarget, name: u32) {
        let binding = lock(&self.shared.framebuffers).bind(name, Framebuffer::default);
        if target != FramebufferTarget::ReadFramebuffer {
            self.set_framebuffer(Side::Draw, binding.clone());
        }
        if target != FramebufferTarget::DrawFramebuffer {
            self.set_framebuffer(Side::Read, binding);
        }
    }

    fn set_framebuffer(&mut self, side: Side, binding: Binding<Framebuffer>) {
        match side {
            Side::Draw => self.state.set_draw_framebuffer_binding(binding),
            Side::Read => self.state.set_read_framebuffer_binding(binding),
        }
        self.show_selection(side);
    }

    pub(crate) fn delete_framebuffers(&mut self, _count: i32, names: &[u32]) {
        let deleted = lock(&self.shared.framebuffers).delete(names);
        for side in [Side::Draw, Side::Read] {
            if deleted.iter().any(|framebuffer| self.framebuffer(side).is(framebuffer)) {
                self.set_framebuffer(side, Binding(None));
            }
        }
    }

    /// A deleted object leaves the bound framebuffers, and stays in all others.
    pub(crate) fn detach_from_framebuffers(&mut self, identity: usize) {
        for framebuffer in [Side::Draw, Side::Read].into_iter().flat_map(|side| &self.framebuffer(side).0) {
            for slot in &mut framebuffer.lock().slots {
                slot.take_if(|attached| attached.identity() == identity);
            }
        }
        self.state.stale |= Stale::TARGET;
    }

    fn set_attachment(&mut self, target: FramebufferTarget, attachment: Attachment, attached: Option<Attached>) {
        if let Some(framebuffer) = &self.framebuffer(target.side()).0 {
            framebuffer.lock().slots[attachment.slots()].fill(attached);
        }
        self.state.stale |= Stale::TARGET;
    }

    pub(crate) fn framebuffer_renderbuffer(
        &mut self,
        target: FramebufferTarget,
        attachment: Attachment,
        _: RenderbufferTarget,
        name: u32,
    ) {
        let renderbuffer = lock(&self.shared.renderbuffers).get(name).cloned();
        self.set_attachment(target, attachment, renderbuffer.map(Attached::Renderbuffer));
    }

    pub(crate) fn framebuffer_texture_1d(
        &mut self,
        target: FramebufferTarget,
        attachment: Attachment,
        image_target: u32,
        name: u32,
        level: i32,
    ) {
        self.framebuffer_texture_3d(target, attachment, image_target, name, level, 0);
    }

    pub(crate) fn framebuffer_texture_2d(
        &mut self,
        target: FramebufferTarget,
        attachment: Attachment,
        image_target: u32,
        name: u32,
        level: i32,
    ) {
        self.framebuffer_texture_3d(target, attachment, image_target, name, level, 0);
    }

    pub(crate) fn framebuffer_texture_layer(
        &mut self,
        target: FramebufferTarget,
        attachment: Attachment,
        name: u32,
        level: i32,
        layer: i32,
    ) {
        self.framebuffer_texture_3d(target, attachment, gl::GL_TEXTURE_3D, name, level, layer);
    }

    /// With the name 0, which detaches, the other arguments may be anything.
    pub(crate) fn framebuffer_texture_3d(
        &mut self,
        target: FramebufferTarget,
        attachment: Attachment,
        image_target: u32,
        name: u32,
        level: i32,
        layer: i32,
    ) {
        let face = TextureTarget::from_raw(image_target).map_or(0, TextureTarget::face);
        let texture = lock(&self.shared.textures).get(name).cloned();
        let attached =
            texture.map(|texture| Attached::Texture { texture, face, level: level as usize, layer: layer as u32 });
        self.set_attachment(target, attachment, attached);
    }

    /// Whether depth and stencil come from different objects.
    pub(crate) fn has_separate_depth_and_stencil(&self, side: Side) -> bool {
        self.framebuffer(side).0.as_ref().is_some_and(|framebuffer| {
            let slots = &framebuffer.lock().slots;
            slots[DEPTH_SLOT].as_ref().map(Attached::identity) != slots[STENCIL_SLOT].as_ref().map(Attached::identity)
        })
    }

    pub(crate) fn attachment_state(&self, side: Side, attachment: Attachment) -> AttachmentState {
        let state = match &self.framebuffer(side).0 {
            Some(framebuffer) => {
                framebuffer.lock().slots[attachment.slots()].iter().flatten().map(Attached::state).next()
            }
            None => self.window_attachment_state(side, attachment),
        };
        let mut state = state.unwrap_or_default();
        if matches!(attachment, Attachment::Stencil | Attachment::StencilAttachment) && state.stencil_size > 0 {
            state.component_type = ComponentType::Index;
        }
        state
    }

    fn window_attachment_state(&self, side: Side, attachment: Attachment) -> Option<AttachmentState> {
        let visual = self.visual_of(side);
        let (red, green, blue, alpha) = (visual.red_bits, visual.green_bits, visual.blue_bits, visual.alpha_bits);
        let sizes = match attachment {
            Attachment::BackLeft if !visual.doublebuffer => return None,
            Attachment::FrontLeft | Attachment::BackLeft => Sizes { red, green, blue, alpha, ..Default::default() },
            Attachment::Depth => Sizes { depth: visual.depth_bits, ..Default::default() },
            Attachment::Stencil => Sizes { stencil: visual.stencil_bits, ..Default::default() },
            _ => return None,
        };
        let state = AttachmentState { kind: AttachmentKind::FramebufferDefault, ..AttachmentState::with_sizes(sizes) };
        (sizes != Sizes::default()).then_some(state)
    }

    pub(crate) fn get_framebuffer_attachment_parameter(
        &self,
        target: FramebufferTarget,
        attachment: Attachment,
        name: AttachmentQuery,
        out: Output<i32>,
    ) {
        self.attachment_state(target.side(), attachment).answer_get_framebuffer_attachment_parameter(name, out);
    }
}
