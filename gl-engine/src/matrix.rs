//! Arithmetic on column-major 4×4 matrices (§2.11.2).

use gl_raster::{IDENTITY, Matrix};

#[inline(always)]
pub fn transform(matrix: &Matrix, vector: [f32; 4]) -> [f32; 4] {
    std::array::from_fn(|row| {
        matrix[row] * vector[0]
            + matrix[4 + row] * vector[1]
            + matrix[8 + row] * vector[2]
            + matrix[12 + row] * vector[3]
    })
}

#[inline(always)]
pub fn multiply(left: &Matrix, right: &Matrix) -> Matrix {
    // Spelt out, since `map` is not inlined.
    let [x, y, z, w]: [[f32; 4]; 4] = bytemuck::cast(*right);
    bytemuck::cast([transform(left, x), transform(left, y), transform(left, z), transform(left, w)])
}

pub fn transpose(matrix: &Matrix) -> Matrix {
    std::array::from_fn(|at| matrix[at % 4 * 4 + at / 4])
}

/// The plane in the coordinates to which `matrix` leads: the plane times the matrix's inverse. A singular matrix, for
/// which the result is undefined, leaves it as it is.
pub fn transform_plane(matrix: &Matrix, plane: [f64; 4]) -> [f64; 4] {
    // The result's product with each column of the matrix is one coefficient of the plane.
    let mut rows: [[f64; 5]; 4] = std::array::from_fn(|row| {
        std::array::from_fn(|at| if at < 4 { matrix[4 * row + at].into() } else { plane[row] })
    });
    for step in 0..4 {
        let largest = (step..4).max_by(|&a, &b| rows[a][step].abs().total_cmp(&rows[b][step].abs()));
        rows.swap(step, largest.unwrap_or(step));
        let pivot = rows[step];
        if pivot[step] == 0.0 {
            return plane;
        }
        for (_, row) in rows.iter_mut().enumerate().filter(|(at, _)| *at != step) {
            let factor = row[step] / pivot[step];
            *row = std::array::from_fn(|at| row[at] - factor * pivot[at]);
        }
    }
    std::array::from_fn(|at| rows[at][4] / rows[at][at])
}

/// The sine and cosine of an angle in degrees, exact at right angles.
fn sine_and_cosine(degrees: f64) -> (f64, f64) {
    match if degrees.abs() < 360.0 { degrees } else { libm::fmod(degrees, 360.0) } {
        90.0 | -270.0 => (1.0, 0.0),
        180.0 | -180.0 => (0.0, -1.0),
        270.0 | -90.0 => (-1.0, 0.0),
        degrees => libm::sincos(degrees.to_radians()),
    }
}

/// An axis of no length turns nothing.
#[inline(always)]
pub fn rotation(degrees: f32, axis: [f32; 3]) -> Matrix {
    let [x, y, z] = axis.map(f64::from);
    let [x, y, z] = match x * x + y * y + z * z {
        0.0 => return IDENTITY,
        1.0 => [x, y, z],
        square => [x, y, z].map(|component| component / libm::sqrt(square)),
    };
    let (sine, cosine) = sine_and_cosine(degrees.into());
    let rest = 1.0 - cosine;
    from_columns([
        [x * x * rest + cosine, y * x * rest + z * sine, z * x * rest - y * sine, 0.0],
        [x * y * rest - z * sine, y * y * rest + cosine, z * y * rest + x * sine, 0.0],
        [x * z * rest + y * sine, y * z * rest - x * sine, z * z * rest + cosine, 0.0],
        [0.0, 0.0, 0.0, 1.0],
    ])
}

pub fn from_columns(columns: [[f64; 4]; 4]) -> Matrix {
    std::array::from_fn(|at| columns[at / 4][at % 4] as f32)
}
