//! The images that a batch reads.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::sync::Arc;

use super::batch::push;
use crate::{Image, OutOfMemory, Texture};

#[derive(Default)]
pub(crate) struct Sources {
    /// Each image once.
    pub images: Vec<Image>,
    /// The images of one texture after another, as places in `images`.
    pub levels: Vec<u32>,
    /// The size of the images after the first.
    pub later_bytes: usize,
    image_places: ByAddress<u32>,
    /// Each texture's place in `levels`. Holding the texture keeps its address from being used again.
    textures: ByAddress<(Texture, u32)>,
}

impl Sources {
    pub fn clear(&mut self) {
        self.images.clear();
        self.levels.clear();
        self.image_places.clear();
        self.textures.clear();
        self.later_bytes = 0;
    }

    pub fn includes(&self, image: &Image) -> bool {
        self.image_places.contains_key(&image.key())
    }

    /// Returns its place in `images`.
    pub fn add_image(&mut self, image: &Image) -> Result<u32, OutOfMemory> {
        if let Some(&place) = self.image_places.get(&image.key()) {
            return Ok(place);
        }
        let place = self.images.len() as u32;
        self.image_places.try_reserve(1)?;
        push(&mut self.images, image.clone())?;
        self.image_places.insert(image.key(), place);
        if place > 0 {
            self.later_bytes = self.later_bytes.saturating_add(size_of::<u32>() * image.layout().words());
        }
        Ok(place)
    }

    /// Returns the place of its first image in `levels`. An image that is also drawn to must be `replace`d by a copy;
    /// the texture is then not remembered.
    pub fn add_texture(
        &mut self,
        texture: &Texture,
        replace: impl Fn(&Image) -> Option<Result<Image, OutOfMemory>>,
    ) -> Result<u32, OutOfMemory> {
        let key = Arc::as_ptr(&texture.0).addr();
        if let Some(&(_, first)) = self.textures.get(&key) {
            return Ok(first);
        }
        let (first, mut is_lasting) = (self.levels.len() as u32, true);
        for image in &texture.0.images {
            let copy = replace(image).transpose()?;
            is_lasting &= copy.is_none();
            let place = self.add_image(copy.as_ref().unwrap_or(image))?;
            push(&mut self.levels, place)?;
        }
        if is_lasting {
            self.textures.try_reserve(1)?;
            self.textures.insert(key, (texture.clone(), first));
        }
        Ok(first)
    }
}

type ByAddress<T> = HashMap<usize, T, BuildHasherDefault<AddressHasher>>;

#[derive(Default)]
struct AddressHasher(u64);

impl Hasher for AddressHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_usize(byte.into()));
    }

    fn write_usize(&mut self, address: usize) {
        self.0 = (self.0 ^ address as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(26);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
