//! Counting within a memory limit.
//!
//! A trainer emits records with a key, then reads them back sorted, a shard of keys at a time. That is the
//! shuffle of MapReduce on one machine. Shards go to disk when they outgrow their share of the limit, and
//! what is read back is the same either way.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use bytemuck::Pod;
use rayon::prelude::*;

const SHARD_BITS: u32 = 8;
/// The share of the limit that one set of shards may hold. Three can be open at once, beside the corpus.
const SHARE: usize = 24;

/// How much memory a trainer may use, and where it puts what does not fit. The default has no limit.
#[derive(Clone, Debug, Default)]
pub struct Workspace {
    /// In bytes.
    pub memory_limit: Option<usize>,
    /// Takes temporary files, which go when the process ends, however it does.
    pub folder: PathBuf,
}

/// Counts could not be kept on disk.
#[derive(Debug, thiserror::Error)]
#[error("cannot keep counts in {}: {cause}. Free some disk space, or raise --memory-limit", folder.display())]
pub struct SpillError {
    folder: PathBuf,
    cause: io::Error,
}

/// Something to count.
pub(crate) trait Record: Pod + Ord + Send + Sync {
    /// Records with the same key share a shard. Its high bits must be well mixed.
    fn key(&self) -> u64;
}

pub(crate) struct Shards<'a, T> {
    workspace: &'a Workspace,
    contents: Mutex<Contents<T>>,
}

struct Contents<T> {
    buffers: Vec<Vec<T>>,
    buffered: usize,
    file: Option<File>,
    /// For each shard, where its runs start in the file, and how many records each has.
    runs: Vec<Vec<(u64, usize)>>,
}

impl<'a, T: Record> Shards<'a, T> {
    pub fn new(workspace: &'a Workspace) -> Self {
        let (buffers, runs) = (vec![Vec::new(); 1 << SHARD_BITS], vec![Vec::new(); 1 << SHARD_BITS]);
        Self { workspace, contents: Mutex::new(Contents { buffers, buffered: 0, file: None, runs }) }
    }

    /// The records that `emit` gives for each number below `count`, on all threads.
    pub fn of(
        workspace: &'a Workspace,
        count: usize,
        emit: impl Fn(usize, &mut Vec<T>) + Sync,
    ) -> Result<Self, SpillError> {
        const BATCH: usize = 256;
        let shards = Self::new(workspace);
        (0..count).into_par_iter().step_by(BATCH).try_for_each(|first| {
            let mut records = Vec::new();
            (first..count.min(first + BATCH)).for_each(|number| emit(number, &mut records));
            shards.add(&records)
        })?;
        Ok(shards)
    }

    pub fn add(&self, records: &[T]) -> Result<(), SpillError> {
        let mut contents = self.lock();
        for record in records {
            contents.buffers[(record.key() >> (64 - SHARD_BITS)) as usize].push(*record);
        }
        contents.buffered += size_of_val(records);
        if self.workspace.memory_limit.is_some_and(|limit| contents.buffered > limit / SHARE) {
            contents.spill(self.workspace).map_err(|cause| self.failure(cause))?;
        }
        Ok(())
    }

    /// Removes a shard's records, and sorts them.
    pub fn take(&self, shard: usize) -> Result<Vec<T>, SpillError> {
        let mut records = self.lock().take(shard).map_err(|cause| self.failure(cause))?;
        records.sort_unstable();
        Ok(records)
    }

    /// What `reduce` makes of each shard's number and sorted records, on all threads and in order.
    pub fn reduce<R: Send>(
        self,
        reduce: impl Fn(usize, &[T]) -> Result<R, SpillError> + Sync,
    ) -> Result<Vec<R>, SpillError> {
        (0..1 << SHARD_BITS).into_par_iter().map(|shard| reduce(shard, &self.take(shard)?)).collect()
    }

    fn lock(&self) -> MutexGuard<'_, Contents<T>> {
        self.contents.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn failure(&self, cause: io::Error) -> SpillError {
        SpillError { folder: self.workspace.folder.clone(), cause }
    }
}

impl<T: Record> Contents<T> {
    fn spill(&mut self, workspace: &Workspace) -> io::Result<()> {
        let file = match &mut self.file {
            Some(file) => file,
            none => none.insert(tempfile::tempfile_in(&workspace.folder)?),
        };
        for (buffer, runs) in self.buffers.iter_mut().zip(&mut self.runs).filter(|shard| !shard.0.is_empty()) {
            runs.push((file.seek(SeekFrom::End(0))?, buffer.len()));
            file.write_all(bytemuck::cast_slice(&std::mem::take(buffer)))?;
        }
        self.buffered = 0;
        Ok(())
    }

    fn take(&mut self, shard: usize) -> io::Result<Vec<T>> {
        let (mut records, runs) = (std::mem::take(&mut self.buffers[shard]), std::mem::take(&mut self.runs[shard]));
        let Some(file) = &mut self.file else { return Ok(records) };
        records.reserve_exact(runs.iter().map(|run| run.1).sum());
        for (position, count) in runs {
            let start = records.len();
            records.resize(start + count, T::zeroed());
            file.seek(SeekFrom::Start(position))?;
            file.read_exact(bytemuck::cast_slice_mut(&mut records[start..]))?;
        }
        Ok(records)
    }
}

/// A number that is its own key.
impl Record for u32 {
    fn key(&self) -> u64 {
        crate::pack::mix(0, u64::from(*self))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn remainders(workspace: &Workspace) -> Result<Shards<'_, u32>, SpillError> {
        Shards::of(workspace, 50_000, |number, records| records.push(number as u32 % 777))
    }

    #[test]
    fn the_same_records_come_back_from_disk_as_from_memory() {
        let limited = Workspace { memory_limit: Some(100_000), folder: std::env::temp_dir() };
        let [on_disk, in_memory] = [limited, Workspace::default()].map(|workspace| {
            let shards = remainders(&workspace).unwrap();
            assert_eq!(shards.lock().file.is_some(), workspace.memory_limit.is_some());
            shards.reduce(|_, records| Ok(records.to_vec())).unwrap()
        });
        assert_eq!(on_disk, in_memory);
        assert_eq!(on_disk.concat().len(), 50_000);
    }

    #[test]
    fn a_folder_that_cannot_be_written_is_named() {
        let workspace = Workspace { memory_limit: Some(1), folder: "no-such-folder".into() };
        assert!(remainders(&workspace).err().unwrap().to_string().contains("no-such-folder"));
    }
}
