//! Caches for work that may halt. A halted computation leaves nothing behind.

use std::hash::Hash;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError, TryLockError};
use std::time::Duration;

use hashbrown::HashMap;

use crate::{Control, Halt};

/// A panic in one thread does not make the data unusable for the others.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A value that one thread computes while the others wait. The work must not call into rayon, whose
/// threads may be the ones waiting.
pub(crate) struct Once<T> {
    value: OnceLock<T>,
    working: Mutex<()>,
}

impl<T> Default for Once<T> {
    fn default() -> Self {
        Self { value: OnceLock::new(), working: Mutex::new(()) }
    }
}

impl<T> Once<T> {
    pub(crate) fn get(&self) -> Option<&T> {
        self.value.get()
    }

    pub(crate) fn get_or_try(
        &self,
        control: &Control,
        work: impl FnOnce() -> Result<T, Halt>,
    ) -> Result<&T, Halt> {
        // Waiting in short naps lets each thread keep to its own time limit.
        let _working = loop {
            if let Some(value) = self.value.get() {
                return Ok(value);
            }
            match self.working.try_lock() {
                Ok(guard) => break guard,
                Err(TryLockError::Poisoned(poisoned)) => break poisoned.into_inner(),
                Err(TryLockError::WouldBlock) => control.check()?,
            }
            std::thread::sleep(Duration::from_micros(200));
        };
        match self.value.get() {
            Some(value) => Ok(value),
            None => work().map(|value| self.value.get_or_init(|| value)),
        }
    }
}

/// Values by key. No lock is held during the work, which may run other rayon tasks. So two threads
/// may compute the same one; the first to finish is kept.
pub(crate) struct Memo<K, V>(Mutex<HashMap<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Eq + Hash, V: Clone> Memo<K, V> {
    pub(crate) fn get_or_try(
        &self,
        key: K,
        work: impl FnOnce() -> Result<V, Halt>,
    ) -> Result<V, Halt> {
        if let Some(value) = lock(&self.0).get(&key) {
            return Ok(value.clone());
        }
        let value = work()?;
        Ok(lock(&self.0).entry(key).or_insert(value).clone())
    }
}
