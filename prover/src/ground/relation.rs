//! An append-only set of rows with hash indexes. Rows are known by their number, so a range of
//! numbers is a snapshot, and a join can run while its conclusions are being added.

use gq_certs::{Const, Rows};
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

/// Ends a chain of rows.
pub const NO_ROW: u32 = u32::MAX;

#[derive(Default)]
pub struct Relation {
    arity: usize,
    cells: Vec<Const>,
    rows: HashTable<u32>,
    indexes: Vec<Index>,
    /// The number of distinct values in each column, as of `counted` rows.
    distinct: Vec<usize>,
    counted: usize,
}

/// Chains the rows that agree on some columns, newest first.
struct Index {
    columns: Vec<usize>,
    newest: HashTable<u32>,
    older: Vec<u32>,
}

#[inline]
fn hash(values: impl Iterator<Item = Const>) -> u64 {
    let mix = |state: u64, value: Const| {
        (state.rotate_left(23) ^ u64::from(value.0)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    };
    let state = values.fold(0, mix);
    state ^ (state >> 32)
}

impl Relation {
    pub fn new(arity: usize) -> Self {
        Relation {
            arity,
            ..Relation::default()
        }
    }

    pub fn len(&self) -> u32 {
        self.rows.len() as u32
    }

    #[inline]
    pub fn row(&self, number: u32) -> &[Const] {
        &self.cells[number as usize * self.arity..][..self.arity]
    }

    #[inline]
    pub fn find(&self, values: impl Iterator<Item = Const> + Clone) -> Option<u32> {
        let is_equal = |&row: &u32| {
            self.row(row)
                .iter()
                .zip(values.clone())
                .all(|(&a, b)| a == b)
        };
        self.rows.find(hash(values.clone()), is_equal).copied()
    }

    pub fn contains(&self, row: &[Const]) -> bool {
        self.find(row.iter().copied()).is_some()
    }

    /// Makes room for more rows. Growing by hand reads the rows in order, not in hash order.
    pub fn reserve(&mut self, more: usize) {
        let len = self.rows.len();
        if len + more > self.rows.capacity() {
            self.rows = HashTable::new();
            self.rows = HashTable::with_capacity((len + more).max(2 * len));
            for row in 0..len as u32 {
                let code = hash(self.row(row).iter().copied());
                self.rows
                    .insert_unique(code, row, |_| unreachable!("the table has room"));
            }
        }
    }

    /// The row's number, and whether it is new.
    #[inline]
    pub fn insert(&mut self, values: impl Iterator<Item = Const> + Clone) -> (u32, bool) {
        if let Some(row) = self.find(values.clone()) {
            return (row, false);
        }
        self.reserve(1);
        let row = self.len();
        self.rows.insert_unique(hash(values.clone()), row, |_| {
            unreachable!("the table has room")
        });
        self.cells.extend(values);
        (row, true)
    }

    pub fn existing_index(&self, columns: &[usize]) -> Option<usize> {
        self.indexes
            .iter()
            .position(|index| index.columns == columns)
    }

    /// The number of the index on these columns, which `extend_index` fills.
    pub fn index_on(&mut self, columns: &[usize]) -> usize {
        self.existing_index(columns).unwrap_or_else(|| {
            self.indexes.push(Index {
                columns: columns.to_vec(),
                newest: HashTable::new(),
                older: Vec::new(),
            });
            self.indexes.len() - 1
        })
    }

    /// Indexes the rows below `end`, and returns how many were new to the index.
    pub fn extend_index(&mut self, index: usize, end: u32) -> usize {
        let Index {
            columns,
            newest,
            older,
        } = &mut self.indexes[index];
        let (cells, arity) = (&self.cells, self.arity);
        let key = |row: u32| {
            columns
                .iter()
                .map(move |column| cells[row as usize * arity + column])
        };
        let new = older.len() as u32..end;
        for row in new.clone() {
            match newest.entry(
                hash(key(row)),
                |&other| key(other).eq(key(row)),
                |&other| hash(key(other)),
            ) {
                Entry::Occupied(mut chain) => older.push(std::mem::replace(chain.get_mut(), row)),
                Entry::Vacant(chain) => {
                    chain.insert(row);
                    older.push(NO_ROW);
                }
            }
        }
        new.len()
    }

    /// The newest indexed row with this key.
    #[inline]
    pub fn newest(&self, index: usize, key: impl Iterator<Item = Const> + Clone) -> u32 {
        let index = &self.indexes[index];
        let agrees = |&row: &u32| {
            index
                .columns
                .iter()
                .zip(key.clone())
                .all(|(&column, value)| self.row(row)[column] == value)
        };
        index
            .newest
            .find(hash(key.clone()), agrees)
            .copied()
            .unwrap_or(NO_ROW)
    }

    #[inline]
    pub fn older(&self, index: usize, row: u32) -> u32 {
        self.indexes[index].older[row as usize]
    }

    /// Counts the columns' values again if the relation has doubled since the last count.
    pub fn refresh_statistics(&mut self) {
        if self.rows.len() <= 2 * self.counted {
            return;
        }
        self.counted = self.rows.len();
        let buckets = (8 * self.counted).next_power_of_two().max(64);
        let count = |column: usize| {
            let mut seen = vec![0u64; buckets / 64];
            for value in self.cells[column..].iter().step_by(self.arity) {
                let bucket = hash([*value].into_iter()) as usize & (buckets - 1);
                seen[bucket / 64] |= 1 << (bucket % 64);
            }
            seen.iter().map(|word| word.count_ones() as usize).sum()
        };
        self.distinct = (0..self.arity).map(count).collect();
    }

    /// The share of the rows that one key on these columns is expected to select.
    pub fn selectivity(&self, columns: &[usize]) -> f64 {
        let keys: f64 = columns
            .iter()
            .map(|&column| self.distinct.get(column).map_or(1.0, |&n| n as f64))
            .product();
        1.0 / keys.min(self.counted.max(1) as f64)
    }

    /// The rows in this range of numbers.
    pub fn into_rows(mut self, range: std::ops::Range<u32>) -> Rows {
        self.cells.truncate(range.end as usize * self.arity);
        self.cells.drain(..range.start as usize * self.arity);
        Rows {
            width: self.arity as u32,
            count: range.len() as u32,
            cells: self.cells,
        }
    }
}
