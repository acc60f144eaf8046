//! Texture objects and their bindings (§3.8.12).

use std::collections::BTreeMap;
use std::sync::MutexGuard;

use gl_raster::{OutOfMemory, TextureKind};

use super::palette::Palette;
use super::parameters::SavedParameters;
use super::{Incomplete, KINDS, Storage};
use crate::Context;
use crate::caller::Output;
use crate::generated::enums::{TextureTarget, TextureUnit};
use crate::generated::variables::{ImageState, TextureState, Variable, Variables};
use crate::number::Boolean;
use crate::objects::{Binding, Handle, Object, lock};
use crate::state::Stale;
use crate::version::Version;

pub struct Texture {
    pub kind: TextureKind,
    pub state: TextureState,
    /// By level and face.
    pub(super) levels: BTreeMap<(usize, usize), Level>,
    pub(super) palette: Palette,
    /// What the renderer samples, until a parameter changes or a level is replaced.
    pub(super) sampled: Option<Result<gl_raster::Texture, Incomplete>>,
}

#[derive(Default)]
pub struct Level {
    pub state: ImageState,
    pub storage: Storage,
    /// Of a paletted level, whose storage holds the colours that they stand for.
    pub(super) indices: Vec<u16>,
}

impl Texture {
    fn new(kind: TextureKind) -> Self {
        let state = TextureState { resident: true, ..Default::default() };
        Self { kind, state, levels: BTreeMap::new(), palette: Palette::default(), sampled: None }
    }

    pub fn faces(&self) -> usize {
        self.kind.faces()
    }

    pub fn level(&self, face: usize, level: usize) -> Option<&Level> {
        self.levels.get(&(level, face))
    }

    pub(super) fn set_level(&mut self, face: usize, number: usize, level: Level) {
        self.levels.insert((number, face), level);
        self.sampled = None;
    }
}

/// The textures that a context does not share, by kind.
pub struct Textures {
    pub defaults: [Handle<Texture>; KINDS.len()],
    proxies: [Handle<Texture>; KINDS.len()],
    pub(super) saved: Vec<SavedParameters>,
    /// Named textures that were bound lately, by name, so that binding them again takes no lock.
    recent: [Option<(Handle<Texture>, TextureKind)>; RECENT],
}

const RECENT: usize = 64;

impl Default for Textures {
    fn default() -> Self {
        let unnamed = || KINDS.map(|kind| Object::new(0, Texture::new(kind)));
        Self { defaults: unnamed(), proxies: unnamed(), saved: Vec::new(), recent: [const { None }; RECENT] }
    }
}

pub fn binding_variable(kind: TextureKind) -> Variable {
    match kind {
        TextureKind::D1 => Variable::TextureBinding1d,
        TextureKind::D2 => Variable::TextureBinding2d,
        TextureKind::D3 => Variable::TextureBinding3d,
        TextureKind::Cube => Variable::TextureBindingCubeMap,
    }
}

/// One binding for each unit.
#[inline]
pub fn bindings(values: &Variables, kind: TextureKind) -> &[Binding<Texture>] {
    match kind {
        TextureKind::D1 => &values.texture_binding_1d,
        TextureKind::D2 => &values.texture_binding_2d,
        TextureKind::D3 => &values.texture_binding_3d,
        TextureKind::Cube => &values.texture_binding_cube_map,
    }
}

impl Context {
    #[inline]
    pub(crate) fn active_texture(&mut self, unit: TextureUnit) {
        self.state.set_active_texture(unit);
    }

    #[inline(always)]
    pub(crate) fn selected_unit(&self) -> usize {
        self.state.active_texture().0 % gl_raster::MAX_TEXTURE_UNITS // Spares each use a check of its bounds.
    }

    pub(crate) fn unit_count(&self) -> usize {
        if self.version >= Version::new(1, 3) { self.limits.max_texture_units as usize } else { 1 }
    }

    pub(crate) fn bound_texture(&self, unit: usize, kind: TextureKind) -> &Handle<Texture> {
        bindings(&self.state.values, kind)[unit].0.as_ref().unwrap_or(&self.textures.defaults[kind as usize])
    }

    /// The object that a command on `target` acts on.
    pub(crate) fn texture_of(&self, target: TextureTarget) -> &Handle<Texture> {
        match target.is_proxy() {
            true => &self.textures.proxies[target.kind() as usize],
            false => self.bound_texture(self.selected_unit(), target.kind()),
        }
    }

    pub(crate) fn texture(&self, target: TextureTarget) -> MutexGuard<'_, Texture> {
        self.texture_of(target).lock()
    }

    #[inline(always)]
    fn recent_texture(&self, name: u32) -> Option<&(Handle<Texture>, TextureKind)> {
        self.textures.recent[name as usize % RECENT].as_ref().filter(|(own, _)| own.name == name && !own.is_deleted())
    }

    /// The kind of the texture that has this name.
    #[inline]
    pub(crate) fn kind_of_texture(&self, name: u32) -> Option<TextureKind> {
        let look_up = || lock(&self.shared.textures).get(name).map(|texture| texture.lock().kind);
        self.recent_texture(name).map(|(_, kind)| *kind).or_else(look_up)
    }

    #[inline(never)]
    fn look_up_or_create(&mut self, name: u32, kind: TextureKind) -> Binding<Texture> {
        let binding = lock(&self.shared.textures).bind(name, || Texture::new(kind));
        self.textures.recent[name as usize % RECENT] = binding.0.clone().map(|texture| (texture, kind));
        binding
    }

    pub(crate) fn gen_textures(&mut self, count: i32, names: Output<u32>) -> Result<(), OutOfMemory> {
        lock(&self.shared.textures).generate(count, names)
    }

    pub(crate) fn is_texture(&self, name: u32) -> bool {
        lock(&self.shared.textures).get(name).is_some()
    }

    pub(crate) fn bind_texture(&mut self, target: TextureTarget, name: u32) {
        let (unit, kind) = (self.selected_unit(), target.kind());
        let bound = &bindings(&self.state.values, kind)[unit];
        if bound.name() == name && !bound.is_deleted() && !self.shared.has_other_members() {
            return;
        }
        let binding = match self.recent_texture(name) {
            Some((texture, _)) => Binding(Some(texture.clone())),
            None if name == 0 => Binding(None),
            None => self.look_up_or_create(name, kind),
        };
        self.set_texture_binding(unit, kind, binding);
    }

    /// A pop binds the names that were pushed, and gives their objects the pushed parameters (§6.1.14). The images of a
    /// deleted texture are gone, and a name that now has another target cannot be bound.
    #[cold]
    pub(crate) fn rebind_deleted_textures(&mut self) {
        for (unit, kind) in (0..self.unit_count()).flat_map(|unit| KINDS.map(|kind| (unit, kind))) {
            let old = self.bound_texture(unit, kind).clone();
            if old.is_deleted() {
                let fits = self.kind_of_texture(old.name).is_none_or(|own| own == kind);
                let binding = if fits { self.look_up_or_create(old.name, kind) } else { Binding(None) };
                if let Some(new) = &binding.0 {
                    let pushed = old.lock().state;
                    self.change_parameters(new, |state| state.restore(&pushed, TextureState::GROUPS));
                }
                self.set_texture_binding(unit, kind, binding);
            }
        }
    }

    #[inline(always)]
    fn set_texture_binding(&mut self, unit: usize, kind: TextureKind, binding: Binding<Texture>) {
        match kind {
            TextureKind::D1 => self.state.set_texture_binding_1d(unit, binding),
            TextureKind::D2 => self.state.set_texture_binding_2d(unit, binding),
            TextureKind::D3 => self.state.set_texture_binding_3d(unit, binding),
            TextureKind::Cube => self.state.set_texture_binding_cube_map(unit, binding),
        }
        // Binding again is how a context sees what another has changed.
        self.state.stale |= Stale::TEXTURE;
    }

    pub(crate) fn delete_textures(&mut self, _count: i32, names: &[u32]) {
        let deleted = lock(&self.shared.textures).delete(names);
        for texture in deleted {
            self.detach_from_framebuffers(texture.identity());
            self.state.unbind(texture.identity());
            self.textures.recent[texture.name as usize % RECENT] = None;
        }
    }

    /// All are, so `residences` stays as it is.
    pub(crate) fn are_textures_resident(&self, _count: i32, _names: &[u32], _residences: Output<Boolean>) -> bool {
        true
    }
}
