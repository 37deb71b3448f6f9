//! A hash table that only grows, and so can be read and added to through a shared reference.

use std::cell::OnceCell;

use crate::Lazy;

const CHAINS: usize = 512;

type Chain<E> = OnceCell<Box<Link<E>>>;

struct Link<E> {
    next: Chain<E>,
    entry: E,
}

pub(crate) struct Table<E>(Box<[Chain<E>; CHAINS]>);

impl<E> Table<E> {
    /// An empty table for a variable of the thread's, whose entries hold cells.
    pub fn new() -> Self {
        // A thread's variables end in reverse order. Starting the heap first makes it outlast this.
        drop(Lazy::new(|| ()));
        Table(Box::new([const { OnceCell::new() }; CHAINS]))
    }

    #[inline]
    pub fn find<R>(&self, hash: usize, read: impl Fn(&E) -> Option<R>) -> Option<R> {
        let mut link = self.0[hash % CHAINS].get()?;
        loop {
            if let Some(found) = read(&link.entry) {
                return Some(found);
            }
            link = link.next.get()?;
        }
    }

    pub fn add(&self, hash: usize, entry: E) {
        let mut chain = &self.0[hash % CHAINS];
        while let Some(last) = chain.get() {
            chain = &last.next;
        }
        chain.get_or_init(|| Box::new(Link { next: OnceCell::new(), entry }));
    }
}
