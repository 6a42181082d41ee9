//! Remembers things for as long as something else holds them.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Arc, Weak};

pub(super) struct WeakCache<K, V>(HashMap<K, Weak<V>>);

impl<K, V> Default for WeakCache<K, V> {
    fn default() -> Self {
        WeakCache(HashMap::new())
    }
}

impl<K: Hash + Eq, V> WeakCache<K, V> {
    pub fn get(&self, key: &K) -> Option<Arc<V>> {
        self.0.get(key)?.upgrade()
    }

    pub fn insert(&mut self, key: K, value: V) -> Arc<V> {
        self.0.retain(|_, held| held.strong_count() > 0);
        let value = Arc::new(value);
        self.0.insert(key, Arc::downgrade(&value));
        value
    }
}
