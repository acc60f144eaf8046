//! How much memory a pointer covers, where the table names a function for it. The arguments are valid.

use crate::generated::enums::{ListNameType, MapTarget};

pub fn curve_points(target: MapTarget, stride: i32, order: i32) -> usize {
    surface_points(target, stride, order, 0, 1)
}

pub fn surface_points(target: MapTarget, u_stride: i32, u_order: i32, v_stride: i32, v_order: i32) -> usize {
    let reach = |stride: i32, order: i32| (stride.max(0) as usize).saturating_mul(order.max(1) as usize - 1);
    reach(u_stride, u_order).saturating_add(reach(v_stride, v_order)).saturating_add(target.components())
}

pub fn list_name_bytes(count: i32, ty: ListNameType) -> usize {
    (count.max(0) as usize).saturating_mul(ty.bytes())
}
