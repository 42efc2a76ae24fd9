//! A hash index from texts to the numbers of symbols.
//! It holds no text: the signature does, and the caller compares against it.

use std::hash::Hasher;

use hashbrown::HashTable;
use rustc_hash::FxHasher;

/// A text's hash. Each entry keeps its own, so that growing reads no text.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Key(u32);

impl Key {
    #[inline]
    pub fn of(text: &str) -> Self {
        let mut hasher = FxHasher::default();
        hasher.write(text.as_bytes());
        let hash = hasher.finish();
        Key((hash ^ (hash >> 32)) as u32)
    }

    /// The table reads both ends of a 64-bit hash.
    fn spread(self) -> u64 {
        u64::from(self.0).wrapping_mul(0x9E37_79B9_7F4A_7C15)
    }
}

#[derive(Default)]
pub(super) struct Index(HashTable<(Key, u32)>);

impl Index {
    /// The numbers filed under a key, and rarely some whose text only hashes alike.
    #[inline]
    pub fn candidates(&self, key: Key) -> impl Iterator<Item = u32> {
        let entries = self.0.iter_hash(key.spread());
        entries
            .filter(move |entry| entry.0 == key)
            .map(|entry| entry.1)
    }

    /// One of the [`Index::candidates`].
    #[inline]
    pub fn first(&self, key: Key) -> Option<u32> {
        Some(self.0.find(key.spread(), |entry| entry.0 == key)?.1)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn insert(&mut self, key: Key, number: u32) {
        let rehash = |entry: &(Key, u32)| entry.0.spread();
        self.0.insert_unique(key.spread(), (key, number), rehash);
    }
}
