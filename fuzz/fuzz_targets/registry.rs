//! The reader of the Khronos registry, and the choice of a version from what it has read.

#![no_main]

use gl_spec::registry::{Api, Extensions, Profile, Registry, Request};
use libfuzzer_sys::fuzz_target;

fuzz_target!(|bytes: &[u8]| {
    let Ok(registry) = Registry::decode("gl.xml", bytes) else { return };
    registry.types.iter().for_each(|ty| drop(ty.shape()));
    for (&api, profile) in Api::ALL.iter().flat_map(|api| [(api, Profile::Core), (api, Profile::Compatibility)]) {
        drop(registry.select(&Request { profile, ..Request::new(api, None) }.with(Extensions::All)));
    }
});
