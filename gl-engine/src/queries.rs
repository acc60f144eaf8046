//! Switches, hints and the simple queries (§2.5, §5.6, §6.1). Which variable answers to which name is generated.

use std::collections::BTreeMap;
use std::ffi::{CStr, CString};
use std::sync::Mutex;

use crate::Context;
use crate::caller::{Address, Output};
use crate::generated::descriptions::EXTENSIONS;
use crate::generated::enums::{Capability, HintMode, HintTarget, PointerQuery, Query, StringName};
use crate::number::Answer;
use crate::objects::lock;

impl Context {
    #[inline(always)]
    pub(crate) fn enable(&mut self, capability: Capability) {
        self.set_switch(capability, true);
        if capability == Capability::ColorMaterial {
            self.track_color();
        }
    }

    #[inline(always)]
    pub(crate) fn disable(&mut self, capability: Capability) {
        self.set_switch(capability, false);
    }

    #[inline(always)]
    pub(crate) fn enable_client_state(&mut self, array: Capability) {
        self.set_switch(array, true);
    }

    #[inline(always)]
    pub(crate) fn disable_client_state(&mut self, array: Capability) {
        self.set_switch(array, false);
    }

    #[inline(always)]
    pub(crate) fn is_enabled(&self, capability: Capability) -> bool {
        self.switch(capability)
    }

    #[inline(always)]
    pub(crate) fn get<T: Answer>(&self, name: Query, out: Output<T>) {
        self.answer_get(name, out);
    }

    pub(crate) fn get_pointer(&self, name: PointerQuery, out: Output<Address>) {
        self.answer_get_pointer(name, out);
    }

    /// Hints are kept, and change no pixel.
    #[inline]
    pub(crate) fn hint(&mut self, target: HintTarget, mode: HintMode) {
        match target {
            HintTarget::PerspectiveCorrectionHint => self.state.set_perspective_correction_hint(mode),
            HintTarget::PointSmoothHint => self.state.set_point_smooth_hint(mode),
            HintTarget::LineSmoothHint => self.state.set_line_smooth_hint(mode),
            HintTarget::PolygonSmoothHint => self.state.set_polygon_smooth_hint(mode),
            HintTarget::FogHint => self.state.set_fog_hint(mode),
            HintTarget::GenerateMipmapHint => self.state.set_generate_mipmap_hint(mode),
            HintTarget::TextureCompressionHint => self.state.set_texture_compression_hint(mode),
        }
    }

    pub(crate) fn get_string(&self, name: StringName) -> Address {
        Address::of_string(match name {
            StringName::Vendor | StringName::Renderer => c"Glassbox",
            StringName::Version => for_ever(format!("{} Glassbox {}", self.version, env!("CARGO_PKG_VERSION"))),
            StringName::Extensions => {
                let offered = EXTENSIONS.iter().filter(|(_, since)| *since <= self.version);
                for_ever(offered.map(|(name, _)| *name).collect::<Vec<_>>().join(" "))
            }
        })
    }
}

/// Programs keep these strings after their context is gone. There are two for each version.
fn for_ever(text: String) -> &'static CStr {
    static STRINGS: Mutex<BTreeMap<String, &'static CStr>> = Mutex::new(BTreeMap::new());
    let leak = |text: &String| &*Box::leak(CString::new(text.as_str()).unwrap_or_default().into_boxed_c_str());
    lock(&STRINGS).entry(text).or_insert_with_key(leak)
}
