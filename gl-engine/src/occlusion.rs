//! Occlusion queries (§4.1.7, §6.1.12).

use gl_raster::OutOfMemory;

use crate::Context;
use crate::caller::Output;
use crate::generated::enums::{OcclusionObjectQuery, OcclusionTarget, OcclusionTargetQuery};
use crate::generated::variables::{OcclusionObjectState, OcclusionTargetState};
use crate::number::{Answer, Number};
use crate::objects::Names;
use crate::state::Stale;

#[derive(Default)]
pub struct Queries {
    /// The count of each query that has been begun.
    pub results: Names<u32>,
    /// The name of the active query, or 0.
    pub active: u32,
}

impl Context {
    pub(crate) fn gen_queries(&mut self, count: i32, names: Output<u32>) -> Result<(), OutOfMemory> {
        self.queries.results.generate(count, names)
    }

    pub(crate) fn is_query(&self, name: u32) -> bool {
        self.queries.results.get(name).is_some()
    }

    pub(crate) fn delete_queries(&mut self, _count: i32, names: &[u32]) {
        for &name in names.iter().filter(|name| **name != 0) {
            if name == self.queries.active {
                self.end_query(OcclusionTarget::SamplesPassed);
            }
            self.queries.results.remove(name, 1);
        }
    }

    pub(crate) fn begin_query(&mut self, _: OcclusionTarget, name: u32) {
        self.queries.results.insert(name, 0);
        self.queries.active = name;
        self.state.stale |= Stale::FRAGMENT;
    }

    /// Waits for the count, so that a result is always available.
    pub(crate) fn end_query(&mut self, _: OcclusionTarget) {
        self.draw_pending_vertices();
        let count = self.renderer.take_sample_count().try_into().unwrap_or(u32::MAX);
        self.queries.results.insert(std::mem::take(&mut self.queries.active), count);
        self.state.stale |= Stale::FRAGMENT;
    }

    pub(crate) fn get_query(&self, _: OcclusionTarget, name: OcclusionTargetQuery, out: Output<i32>) {
        OcclusionTargetState { counter_bits: u32::BITS as i32, current: self.queries.active }
            .answer_get_query(name, out);
    }

    pub(crate) fn get_query_object<T: Answer + Number>(&self, query: u32, name: OcclusionObjectQuery, out: Output<T>) {
        let count = self.queries.results.get(query).copied().unwrap_or(0);
        let result = T::from_double(count.into()).double() as u32; // Saturates in the type of the answer.
        OcclusionObjectState { result, available: true }.answer_get_query_object(name, out);
    }
}
