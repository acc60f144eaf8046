//! Pictures, and comparing ours with a peer's.

use std::fs::File;
use std::io::{BufReader, BufWriter};
use std::path::Path;

use anyhow::{Context, Result, ensure};

/// Two pictures look alike if fewer than this share of their pixels differ by more than `LEVELS` in any component.
pub const MOST_PERCENT: f64 = 2.0;
const LEVELS: u8 = 16;

#[derive(PartialEq)]
pub struct Picture {
    pub width: usize,
    /// The top row comes first.
    pub pixels: Vec<[u8; 3]>,
}

impl Picture {
    /// A PNG file with 8-bit RGB.
    pub fn load(path: &Path) -> Result<Self> {
        let file = File::open(path).with_context(|| format!("cannot read {}", path.display()))?;
        let mut reader = png::Decoder::new(BufReader::new(file)).read_info()?;
        let mut pixels = vec![[0; 3]; reader.info().width as usize * reader.info().height as usize];
        let width = reader.next_frame(pixels.as_flattened_mut())?.width as usize;
        Ok(Self { width, pixels })
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        let height = self.pixels.len() / self.width;
        let mut encoder = png::Encoder::new(BufWriter::new(File::create(path)?), self.width as u32, height as u32);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_compression(png::Compression::Fast);
        Ok(encoder.write_header()?.write_image_data(self.pixels.as_flattened())?)
    }

    /// Two blank pictures would agree, and show nothing.
    pub fn ensure_not_blank(&self, name: &str) -> Result<()> {
        let others = self.pixels.iter().filter(|&pixel| *pixel != self.pixels[0]).count();
        ensure!(others > self.pixels.len() / 20, "{name} is all but blank");
        Ok(())
    }

    /// The share of pixels that differ by more than `LEVELS`.
    pub fn percent_apart(&self, peer: &Self) -> Result<f64> {
        ensure!((self.width, self.pixels.len()) == (peer.width, peer.pixels.len()), "the pictures differ in size");
        let differs = |(own, peer): &(&[u8; 3], &[u8; 3])| (0..3).any(|at| own[at].abs_diff(peer[at]) > LEVELS);
        Ok(100.0 * self.pixels.iter().zip(&peer.pixels).filter(differs).count() as f64 / self.pixels.len() as f64)
    }

    /// Prints how far it is from llvmpipe's, and fails if that is too far.
    pub fn compare(&self, peer: &Self, name: &str) -> Result<()> {
        peer.ensure_not_blank(&format!("llvmpipe's {name}"))?;
        let percent = self.percent_apart(peer).with_context(|| name.to_owned())?;
        println!("{name}: {percent:.2}% of the pixels differ from llvmpipe's by more than {LEVELS} levels");
        ensure!(percent < MOST_PERCENT, "{name} does not look like llvmpipe's");
        Ok(())
    }
}
