//! Selecting and sorting configurations by an attribute list (§3.3.3, §3.4.1).

use std::collections::BTreeMap;

use super::fbconfig::FbConfig;
use crate::arguments::AttributeList;
use crate::constants::*;

/// The wanted value of each attribute that matters.
pub struct Wishes(BTreeMap<i32, i32>);

impl Wishes {
    pub fn for_config(list: AttributeList) -> Self {
        let defaults = [(GLX_RENDER_TYPE, GLX_RGBA_BIT), (GLX_DRAWABLE_TYPE, GLX_WINDOW_BIT)];
        let mut wishes: BTreeMap<_, _> = defaults.into_iter().chain(list.pairs()).collect();
        wishes.retain(|&name, value| *value != GLX_DONT_CARE || name == GLX_LEVEL);
        if wishes.contains_key(&GLX_FBCONFIG_ID) {
            wishes.retain(|&name, _| name == GLX_FBCONFIG_ID);
        }
        Self(wishes)
    }

    /// Here a boolean attribute has no value, and is false unless it is named.
    pub fn for_visual(mut list: AttributeList) -> Self {
        let mut wishes = BTreeMap::from([(GLX_RGBA, 0), (GLX_DOUBLEBUFFER, 0)]);
        while let Some(name) = list.name() {
            let is_boolean = matches!(name, GLX_USE_GL | GLX_RGBA | GLX_DOUBLEBUFFER | GLX_STEREO);
            wishes.insert(name, if is_boolean { 1 } else { list.value() });
        }
        wishes.retain(|&name, value| *value != GLX_DONT_CARE && !matches!(name, GLX_USE_GL | GLX_FBCONFIG_ID));
        Self(wishes)
    }

    /// The best comes first.
    pub fn choose<'a>(&self, configs: impl Iterator<Item = &'a FbConfig>) -> Vec<&'a FbConfig> {
        let mut chosen: Vec<_> = configs.filter(|config| self.are_met_by(config)).collect();
        chosen.sort_by_key(|config| self.rank(config));
        chosen
    }

    fn are_met_by(&self, config: &FbConfig) -> bool {
        let wants_windows = self.0.get(&GLX_DRAWABLE_TYPE).is_none_or(|types| types & GLX_WINDOW_BIT != 0);
        self.0.iter().all(|(&name, &wanted)| {
            config.attribute(name).is_some_and(|value| match name {
                GLX_MAX_PBUFFER_WIDTH..=GLX_MAX_PBUFFER_PIXELS | GLX_VISUAL_ID => true,
                GLX_TRANSPARENT_INDEX_VALUE..=GLX_TRANSPARENT_ALPHA_VALUE => true,
                GLX_X_VISUAL_TYPE if !wants_windows => true,
                GLX_RENDER_TYPE | GLX_DRAWABLE_TYPE => value & wanted == wanted,
                GLX_BUFFER_SIZE | GLX_AUX_BUFFERS..=GLX_ACCUM_ALPHA_SIZE | GLX_SAMPLE_BUFFERS | GLX_SAMPLES => {
                    value >= wanted
                }
                _ => value == wanted,
            })
        })
    }

    /// The rules of the specification, but for those in which no two configurations differ.
    fn rank(&self, config: &FbConfig) -> impl Ord + use<> {
        let value = |name| config.attribute(name).unwrap_or(0);
        let is_wanted = |name: &i32| self.0.get(name).is_some_and(|&bits| bits > 0);
        let wanted_bits = |first, last| (first..=last).filter(is_wanted).map(value).sum::<i32>();
        [
            -wanted_bits(GLX_RED_SIZE, GLX_ALPHA_SIZE),
            value(GLX_BUFFER_SIZE),
            value(GLX_DOUBLEBUFFER),
            value(GLX_SAMPLES),
            -value(GLX_DEPTH_SIZE),
            value(GLX_STENCIL_SIZE),
            -wanted_bits(GLX_ACCUM_RED_SIZE, GLX_ACCUM_ALPHA_SIZE),
            value(GLX_ACCUM_RED_SIZE),
        ]
    }
}
