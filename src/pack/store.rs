//! The parts that are at hand, wherever they came from: a folder, the binary or a download.

use std::any::Any;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use super::{PackError, Part, unseal};

/// The subfolder of a model folder that holds the parts built from other people's text.
pub const BUILT_FOLDER: &str = "built";

/// Sealed parts by name. Nothing is read or decoded until it is loaded.
#[derive(Clone, Debug, Default)]
pub struct Store {
    parts: BTreeMap<String, Slot>,
}

#[derive(Clone, Debug)]
struct Slot {
    location: Location,
    decoded: Arc<OnceLock<Arc<dyn Any + Send + Sync>>>,
}

impl Slot {
    fn new(location: Location) -> Self {
        Self { location, decoded: Arc::default() }
    }
}

#[derive(Clone, Debug)]
enum Location {
    Released,
    Memory(Cow<'static, [u8]>),
    #[cfg(not(target_arch = "wasm32"))]
    File(std::path::PathBuf, super::PartEntry),
}

impl Store {
    /// Adds a part's sealed bytes, replacing any part of that name.
    pub fn insert(&mut self, name: &str, sealed: impl Into<Cow<'static, [u8]>>) {
        self.parts.insert(name.to_owned(), Slot::new(Location::Memory(sealed.into())));
    }

    /// Adds a part that is already decoded, for [`Store::shared`] alone to give.
    pub fn insert_shared<T: Part + Send + Sync + 'static>(&mut self, name: &str, part: Arc<T>) {
        let slot = Slot::new(Location::Released);
        slot.decoded.get_or_init(|| part);
        self.parts.insert(name.to_owned(), slot);
    }

    /// Forgets a part, which frees its sealed bytes. Models already loaded from it are unaffected.
    pub fn remove(&mut self, name: &str) {
        self.parts.remove(name);
    }

    /// Takes from `other` the parts that this store lacks.
    pub fn fill_from(&mut self, other: Self) {
        for (name, slot) in other.parts {
            self.parts.entry(name).or_insert(slot);
        }
    }

    /// Whether there is a part of this name.
    pub fn contains(&self, name: &str) -> bool {
        self.parts.contains_key(name)
    }

    /// The parts' names, sorted.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.parts.keys().map(String::as_str)
    }

    /// A part's bytes as they are in its file.
    pub fn sealed(&self, name: &str) -> Result<Cow<'_, [u8]>, PackError> {
        match &self.slot(name)?.location {
            Location::Released => Err(PackError::Missing(name.to_owned())),
            Location::Memory(bytes) => Ok(Cow::Borrowed(bytes)),
            #[cfg(not(target_arch = "wasm32"))]
            Location::File(path, entry) => {
                let bytes = std::fs::read(path).map_err(|error| match error.kind() {
                    std::io::ErrorKind::NotFound => PackError::Missing(format!("{name} ({})", path.display())),
                    _ => PackError::io("read", path)(error),
                })?;
                entry.verify(name, &bytes)?;
                Ok(Cow::Owned(bytes))
            }
        }
    }

    /// Decodes and validates a part.
    pub fn load<T: Part>(&self, name: &str) -> Result<T, PackError> {
        unseal(name, &self.sealed(name)?)
    }

    /// Like [`Store::load`], but a part that is not listed is `None`. A damaged one is still an error.
    pub fn load_optional<T: Part>(&self, name: &str) -> Result<Option<T>, PackError> {
        self.contains(name).then(|| self.load(name)).transpose()
    }

    /// Like [`Store::load`], but decodes only once: all callers and all clones of the store share the result.
    pub fn shared<T: Part + Send + Sync + 'static>(&self, name: &str) -> Result<Arc<T>, PackError> {
        let cache = &self.slot(name)?.decoded;
        let decoded = match cache.get() {
            Some(decoded) => decoded,
            None => {
                let part = Arc::new(self.load::<T>(name)?);
                cache.get_or_init(|| part)
            }
        };
        Arc::clone(decoded).downcast().map_err(|_| PackError::corrupt(name, "it holds another kind of model"))
    }

    /// Like [`Store::shared`], but a part that is not listed is `None`.
    pub fn shared_optional<T: Part + Send + Sync + 'static>(&self, name: &str) -> Result<Option<Arc<T>>, PackError> {
        self.contains(name).then(|| self.shared(name)).transpose()
    }

    /// Frees the sealed bytes of the parts that [`Store::shared`] has decoded. Only it can give them afterwards.
    pub fn release_decoded(&mut self) {
        for slot in self.parts.values_mut().filter(|slot| slot.decoded.get().is_some()) {
            slot.location = Location::Released;
        }
    }

    fn slot(&self, name: &str) -> Result<&Slot, PackError> {
        self.parts.get(name).ok_or_else(|| PackError::Missing(name.to_owned()))
    }
}

#[cfg(not(target_arch = "wasm32"))]
mod folder {
    use std::path::Path;

    use super::{BUILT_FOLDER, Location, Slot, Store};
    use crate::pack::{Manifest, PackError, writer::read_manifest};

    impl Store {
        /// Opens a model folder, together with its `built` subfolder if it has one.
        pub fn open(folder: &Path) -> Result<Self, PackError> {
            let manifest = read_manifest(folder)?.ok_or_else(|| PackError::NoModel(folder.to_owned()))?;
            let mut store = Self::listed(folder, manifest);
            let built = folder.join(BUILT_FOLDER);
            if let Some(manifest) = read_manifest(&built)? {
                store.fill_from(Self::listed(&built, manifest));
            }
            Ok(store)
        }

        fn listed(folder: &Path, manifest: Manifest) -> Self {
            let locate = |(name, entry): (String, crate::pack::PartEntry)| {
                (name, Slot::new(Location::File(folder.join(&entry.file), entry)))
            };
            Self { parts: manifest.parts.into_iter().map(locate).collect() }
        }
    }
}
