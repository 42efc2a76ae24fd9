//! A map from numbers to rows that keeps neighbouring numbers in one cache line. Constants are
//! numbered as they are read, so the rows of a table mostly ask for neighbours one after another.

use rustc_hash::FxHashMap;

/// Stands for no row, and ends a chain of rows.
pub const NO_ROW: u32 = u32::MAX;

const PAGE: u32 = 16;

#[derive(Default)]
pub struct Directory {
    /// The position of each page that has an entry.
    positions: FxHashMap<u32, u32>,
    pages: Vec<[u32; PAGE as usize]>,
}

impl Directory {
    #[inline]
    pub fn get(&self, key: u32) -> u32 {
        let page = self.positions.get(&(key / PAGE));
        page.map_or(NO_ROW, |&page| {
            self.pages[page as usize][(key % PAGE) as usize]
        })
    }

    #[inline]
    pub fn entry(&mut self, key: u32) -> &mut u32 {
        let page = *self.positions.entry(key / PAGE).or_insert_with(|| {
            self.pages.push([NO_ROW; PAGE as usize]);
            self.pages.len() as u32 - 1
        });
        &mut self.pages[page as usize][(key % PAGE) as usize]
    }
}
