//! What replacing a file needs and std lacks: access control lists, and putting off signals.

use std::fs::File;

/// Gives `new` the access control list of `old`, and says whether the two now have the same.
/// On Linux that is one of a file's extended attributes, and the others are copied too.
#[cfg(target_os = "linux")]
pub(crate) fn copy_access_list(old: &File, new: &File) -> bool {
    use std::collections::BTreeMap;
    use std::ffi::{c_char, c_int, c_void};
    use std::io;
    use std::os::fd::AsRawFd;

    type Text = *const c_char;
    unsafe extern "C" {
        fn flistxattr(file: c_int, names: *mut c_char, size: usize) -> isize;
        fn fgetxattr(file: c_int, name: Text, value: *mut c_void, size: usize) -> isize;
        fn fsetxattr(
            file: c_int,
            name: Text,
            value: *const c_void,
            size: usize,
            how: c_int,
        ) -> c_int;
    }
    /// Linux's limit in bytes, on the list and on each value.
    const LARGEST: usize = 64 << 10;

    /// The value for each name, which ends in a zero.
    fn attributes(file: &File) -> Option<BTreeMap<Vec<u8>, Vec<u8>>> {
        let (file, mut names) = (file.as_raw_fd(), vec![0u8; LARGEST]);
        // SAFETY: the buffer is as large as we say.
        let length = unsafe { flistxattr(file, names.as_mut_ptr().cast(), LARGEST) };
        if length < 0 {
            let has_none = io::Error::last_os_error().kind() == io::ErrorKind::Unsupported;
            return has_none.then(BTreeMap::new);
        }
        let attribute = |name: &[u8]| {
            let mut value = vec![0u8; LARGEST];
            // SAFETY: so is this one, and the kernel has ended each name with a zero.
            let length = unsafe {
                fgetxattr(file, name.as_ptr().cast(), value.as_mut_ptr().cast(), LARGEST)
            };
            // A failure gives -1, which is out of range.
            Some((name.to_vec(), value.get(..length as usize)?.to_vec()))
        };
        names[..length as usize].split_inclusive(|&byte| byte == 0).map(attribute).collect()
    }

    let Some(wanted) = attributes(old) else { return false };
    for (name, value) in &wanted {
        let (name, size) = (name.as_ptr().cast(), value.len());
        // SAFETY: a zero ends the name, and the value is as large as we say.
        unsafe { fsetxattr(new.as_raw_fd(), name, value.as_ptr().cast(), size, 0) };
    }
    // The new file may also have inherited from its folder a list that the old one lacks.
    attributes(new) == Some(wanted)
}

/// Gives `new` the access control list and the extended attributes of `old`, if it can.
#[cfg(target_vendor = "apple")]
pub(crate) fn copy_access_list(old: &File, new: &File) -> bool {
    use std::ffi::{c_int, c_void};
    use std::os::fd::AsRawFd;

    unsafe extern "C" {
        fn fcopyfile(from: c_int, to: c_int, state: *mut c_void, parts: u32) -> c_int;
    }
    const LIST_AND_ATTRIBUTES: u32 = 1 | 4;
    let state = ::std::ptr::null_mut();
    // SAFETY: both files are open, and the state is optional.
    unsafe { fcopyfile(old.as_raw_fd(), new.as_raw_fd(), state, LIST_AND_ATTRIBUTES) == 0 }
}

/// Whether `new` has the access control list of `old`, as it does if both inherit their folder's.
#[cfg(windows)]
pub(crate) fn copy_access_list(old: &File, new: &File) -> bool {
    use std::os::windows::io::{AsRawHandle, RawHandle};

    #[link(name = "advapi32")]
    unsafe extern "system" {
        fn GetKernelObjectSecurity(
            file: RawHandle,
            parts: u32,
            descriptor: *mut u32,
            size: u32,
            needed: *mut u32,
        ) -> i32;
    }
    const LIST: u32 = 4;
    /// More bytes than a descriptor with the longest list has.
    const LARGEST: u32 = 128 << 10;
    let list = |file: &File| {
        let (file, mut descriptor) = (file.as_raw_handle(), vec![0u32; LARGEST as usize / 4]);
        // SAFETY: the file is open, and the buffer is as large as we say.
        let status = unsafe {
            GetKernelObjectSecurity(file, LIST, descriptor.as_mut_ptr(), LARGEST, &mut 0)
        };
        // The first word has flags that say how the list came about.
        (status != 0).then(|| descriptor.split_off(1))
    };
    list(old) == list(new)
}

/// Succeeds: on other systems, a file's owner and mode are taken to say who may use it.
#[cfg(not(any(target_os = "linux", target_vendor = "apple", windows)))]
pub(crate) fn copy_access_list(_: &File, _: &File) -> bool {
    true
}

/// Does some work that must not be left half done. A hang-up, Ctrl-C or request to end that comes
/// meanwhile takes effect afterwards. To block it would not do, since any thread may get it.
#[cfg(unix)]
pub fn uninterrupted<R>(work: impl FnOnce() -> R) -> R {
    use std::ffi::c_int;
    use std::ptr;
    use std::sync::atomic::{AtomicI32, Ordering};
    use std::sync::{Mutex, MutexGuard, PoisonError};

    /// Room for any system's `struct sigaction`, which is only saved and put back.
    type Action = [u64; 32];
    unsafe extern "C" {
        fn sigaction(signal: c_int, new: *const Action, old: *mut Action) -> c_int;
        fn signal(signal: c_int, handler: extern "C" fn(c_int)) -> usize;
        fn raise(signal: c_int) -> c_int;
    }
    const SIGNALS: [c_int; 3] = [1, 2, 15];
    static PUT_OFF: AtomicI32 = AtomicI32::new(0);
    static SAVED: Mutex<[Action; 3]> = Mutex::new([[0; 32]; 3]);

    extern "C" fn put_off(signal: c_int) {
        PUT_OFF.fetch_or(1 << signal, Ordering::SeqCst);
    }

    struct Restore(MutexGuard<'static, [Action; 3]>);
    impl Drop for Restore {
        fn drop(&mut self) {
            for (&number, action) in SIGNALS.iter().zip(self.0.iter()) {
                // SAFETY: the action is the one that was saved for this signal.
                unsafe {
                    sigaction(number, action, ptr::null_mut());
                    if PUT_OFF.fetch_and(!(1 << number), Ordering::SeqCst) & 1 << number != 0 {
                        raise(number);
                    }
                }
            }
        }
    }

    let mut saved = SAVED.lock().unwrap_or_else(PoisonError::into_inner);
    for (&number, action) in SIGNALS.iter().zip(saved.iter_mut()) {
        // SAFETY: there is room for the action, and the handler only changes an atomic.
        unsafe {
            sigaction(number, ptr::null(), action);
            signal(number, put_off);
        }
    }
    let _restore = Restore(saved);
    work()
}

/// Does the work. Only Unix has signals to put off.
#[cfg(not(unix))]
pub fn uninterrupted<R>(work: impl FnOnce() -> R) -> R {
    work()
}
