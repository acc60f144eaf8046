//! wglUseFontOutlines: characters as lines or as solids, one em to the unit.

use std::ptr;

use lyon_tessellation::geom::{LineSegment, QuadraticBezierSegment};
use lyon_tessellation::geometry_builder::{BuffersBuilder, Positions, VertexBuffers};
use lyon_tessellation::math::{Point, Vector, point, vector};
use lyon_tessellation::path::{Path, Polygon};
use lyon_tessellation::{FillOptions, FillTessellator};
use windows_sys::Win32::Foundation::ERROR_INVALID_PARAMETER;
use windows_sys::Win32::Graphics::Gdi::*;
use windows_sys::Win32::Graphics::OpenGL::{GLYPHMETRICSFLOAT, POINTFLOAT};

use super::bitmap_font::{Codes, Sheet};
use super::{Outcome, succeeds};
use crate::constants::*;
use crate::{entry, glyphs};

const FONT_LINES: i32 = 0;
const FONT_POLYGONS: i32 = 1;
/// The size at which GDI is asked for outlines, in pixels to the em.
const EM: f32 = 2048.0;
/// Sides that meet at a smaller angle than this cosine's (30°) are lit as one curved surface.
const SMOOTH: f32 = 0.866;

/// Closed contours. Those around ink run clockwise.
struct Outline(Vec<Vec<Point>>);

fn native_outline(dc: HDC, code: u32, codes: Codes) -> Outcome<(GLYPHMETRICS, Vec<u32>)> {
    let get = match codes {
        Codes::Ansi => GetGlyphOutlineA,
        Codes::Wide => GetGlyphOutlineW,
    };
    let one = FIXED { fract: 0, value: 1 };
    let (identity, format) = (MAT2 { eM11: one, eM22: one, ..Default::default() }, GGO_NATIVE | GGO_UNHINTED);
    let mut metrics = GLYPHMETRICS::default();
    // SAFETY: it accepts any handle, and writes no more than the size that it is given.
    unsafe {
        let size = get(dc, code, format, &mut metrics, 0, ptr::null_mut(), &identity);
        if size == GDI_ERROR as u32 {
            return Err(ERROR_INVALID_PARAMETER); // Not an outline font.
        }
        let mut words = vec![0; size as usize / 4];
        if size > 0 {
            get(dc, code, format, &mut metrics, size & !3, words.as_mut_ptr().cast(), &identity);
        }
        Ok((metrics, words))
    }
}

impl Outline {
    /// Reads TTPOLYGONHEADER and TTPOLYCURVE records.
    fn parse(mut words: &[u32], deviation: f32) -> Self {
        let at = |[x, y]: [u32; 2]| point(x as i32 as f32, y as i32 as f32) / (65536.0 * EM);
        let mut contours = Vec::new();
        while let [size, _, x, y, ..] = *words
            && let Some(mut curves) = words.get(4..size as usize / 4)
        {
            words = &words[size as usize / 4..];
            let mut contour = vec![at([x, y])];
            while let Some((&header, rest)) = curves.split_first()
                && let Some((points, rest)) = rest.split_at_checked(2 * (header >> 16) as usize)
            {
                curves = rest;
                let points: Vec<_> = points.as_chunks().0.iter().copied().map(at).collect();
                if header & 0xffff != TT_PRIM_QSPLINE {
                    contour.extend(points);
                    continue;
                }
                // All points but the last are off the curve, which passes halfway between them.
                for (index, pair) in points.windows(2).enumerate() {
                    let to = if index + 2 == points.len() { pair[1] } else { pair[0].lerp(pair[1], 0.5) };
                    let curve = QuadraticBezierSegment { from: contour[contour.len() - 1], ctrl: pair[0], to };
                    curve.for_each_flattened(deviation, &mut |line: &LineSegment<f32>| contour.push(line.to));
                }
            }
            contour.dedup();
            let start = contour[0];
            contour.pop_if(|end| *end == start);
            contours.extend(Some(contour).filter(|contour| contour.len() > 2));
        }
        let mut outline = Self(contours);
        // PostScript's outlines run the other way.
        if outline.0.iter().flat_map(|it| edges(it)).map(|(a, b)| a.to_vector().cross(b.to_vector())).sum::<f32>() > 0.0
        {
            outline.0.iter_mut().for_each(|contour| contour.reverse());
        }
        outline
    }

    /// Each runs anticlockwise.
    fn triangles(&self) -> Vec<[Point; 3]> {
        let mut path = Path::builder();
        self.0.iter().for_each(|points| path.add_polygon(Polygon { points, closed: true }));
        let mut mesh = VertexBuffers::<Point, u32>::new();
        let options = FillOptions::non_zero().with_tolerance(0.01 / EM);
        // Should it fail, the triangles so far are the best there is.
        let _ = FillTessellator::new().tessellate_path(
            &path.build(),
            &options,
            &mut BuffersBuilder::new(&mut mesh, Positions),
        );
        let corners = mesh.indices.as_chunks().0.iter().map(|it: &[u32; 3]| it.map(|at| mesh.vertices[at as usize]));
        corners.map(|[a, b, c]| if (b - a).cross(c - a) < 0.0 { [a, c, b] } else { [a, b, c] }).collect()
    }

    fn draw_lines(&self) {
        for contour in &self.0 {
            primitive(GL_LINE_LOOP, contour.iter().map(|&corner| (None, corner, 0.0)));
        }
    }

    fn draw_solid(&self, depth: f32) {
        let triangles = self.triangles();
        let corners = triangles.as_flattened().iter();
        primitive(GL_TRIANGLES, corners.clone().map(|&corner| (Some([0.0, 0.0, 1.0]), corner, 0.0)));
        if depth <= 0.0 {
            return;
        }
        primitive(GL_TRIANGLES, corners.rev().map(|&corner| (Some([0.0, 0.0, -1.0]), corner, -depth)));
        for contour in &self.0 {
            let normals: Vec<Vector> = edges(contour).map(|(a, b)| vector(a.y - b.y, b.x - a.x).normalize()).collect();
            let sides = edges(contour).enumerate().flat_map(|(at, (a, b))| {
                let [at_a, at_b] = [at + normals.len() - 1, at + 1].map(|beside| {
                    let (own, other) = (normals[at], normals[beside % normals.len()]);
                    let normal = if own.dot(other) > SMOOTH { (own + other).normalize() } else { own };
                    Some([normal.x, normal.y, 0.0])
                });
                [(at_a, a, 0.0), (at_b, b, 0.0), (at_b, b, -depth), (at_a, a, -depth)]
            });
            primitive(GL_QUADS, sides);
        }
    }
}

fn edges(contour: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    contour.iter().copied().zip(contour.iter().copied().cycle().skip(1))
}

/// Each vertex is a normal, a point of the outline and a z.
fn primitive(mode: u32, vertices: impl Iterator<Item = (Option<[f32; 3]>, Point, f32)>) {
    // SAFETY: no pointer is involved.
    unsafe {
        entry::glBegin(mode);
        for (normal, corner, z) in vertices {
            if let Some([x, y, z]) = normal {
                entry::glNormal3f(x, y, z);
            }
            entry::glVertex3f(corner.x, corner.y, z);
        }
        entry::glEnd();
    }
}

struct Style {
    deviation: f32,
    extrusion: f32,
    format: i32,
}

/// # Safety
/// `out` is null or has room for `count` elements.
unsafe fn use_font(
    dc: HDC,
    [first, count, base]: [u32; 3],
    style: Style,
    out: *mut GLYPHMETRICSFLOAT,
    codes: Codes,
) -> i32 {
    succeeds(|| {
        if !matches!(style.format, FONT_LINES | FONT_POLYGONS) || !(style.deviation >= 0.0 && style.extrusion >= 0.0) {
            return Err(ERROR_INVALID_PARAMETER);
        }
        // At our size GDI would put another font in the place of a raster font.
        native_outline(dc, first, codes)?;
        let sheet = Sheet::new(dc, (1, 1), |font| (font.lfHeight, font.lfWidth) = (-EM as i32, 0))?;
        for offset in 0..count {
            let (metrics, words) = native_outline(sheet.staging.dc(), first.wrapping_add(offset), codes)?;
            let outline = Outline::parse(&words, style.deviation.clamp(1.0 / EM, 1.0));
            let metrics = GLYPHMETRICSFLOAT {
                gmfBlackBoxX: metrics.gmBlackBoxX as f32 / EM,
                gmfBlackBoxY: metrics.gmBlackBoxY as f32 / EM,
                gmfptGlyphOrigin: POINTFLOAT {
                    x: metrics.gmptGlyphOrigin.x as f32 / EM,
                    y: metrics.gmptGlyphOrigin.y as f32 / EM,
                },
                gmfCellIncX: f32::from(metrics.gmCellIncX) / EM,
                gmfCellIncY: f32::from(metrics.gmCellIncY) / EM,
            };
            glyphs::compile(base.wrapping_add(offset), || {
                if style.format == FONT_LINES {
                    outline.draw_lines()
                } else {
                    outline.draw_solid(style.extrusion)
                }
                // SAFETY: no pointer is involved.
                unsafe { entry::glTranslatef(metrics.gmfCellIncX, metrics.gmfCellIncY, 0.0) };
            });
            if !out.is_null() {
                // SAFETY: the caller's promise.
                unsafe { out.add(offset as usize).write(metrics) };
            }
        }
        Ok(())
    })
}

macro_rules! export {
    ($name:ident, $codes:expr) => {
        #[unsafe(no_mangle)]
        unsafe extern "system" fn $name(
            dc: HDC,
            first: u32,
            count: u32,
            base: u32,
            deviation: f32,
            extrusion: f32,
            format: i32,
            metrics: *mut GLYPHMETRICSFLOAT,
        ) -> i32 {
            // SAFETY: both have the same contract.
            unsafe { use_font(dc, [first, count, base], Style { deviation, extrusion, format }, metrics, $codes) }
        }
    };
}

export!(wglUseFontOutlinesA, Codes::Ansi);
export!(wglUseFontOutlinesW, Codes::Wide);
