//! A file's extended attributes, of which its access control list is one. std cannot read them.

use std::fs::File;

/// Each name with its value, in order. `None` if they cannot be known.
#[cfg(target_os = "linux")]
pub(crate) fn extended_attributes(file: &File) -> Option<Vec<(Vec<u8>, Vec<u8>)>> {
    use std::ffi::{c_char, c_int, c_void};
    use std::io;
    use std::os::fd::AsRawFd;

    unsafe extern "C" {
        fn flistxattr(file: c_int, names: *mut c_char, size: usize) -> isize;
        fn fgetxattr(file: c_int, name: *const c_char, value: *mut c_void, size: usize) -> isize;
    }
    /// Linux's limit, on the list and on each value.
    const LARGEST: usize = 64 << 10;

    let (file, mut names) = (file.as_raw_fd(), vec![0u8; LARGEST + 1]);
    // SAFETY: the buffer is as large as we say.
    let length = unsafe { flistxattr(file, names.as_mut_ptr().cast(), LARGEST) };
    if length < 0 {
        return (io::Error::last_os_error().kind() == io::ErrorKind::Unsupported).then(Vec::new);
    }
    let mut attributes = Vec::new();
    for name in names[..length as usize].split_inclusive(|&byte| byte == 0) {
        let mut value = vec![0u8; LARGEST];
        // SAFETY: so is this one, and a zero ends the name, at the latest in the spare byte.
        let length =
            unsafe { fgetxattr(file, name.as_ptr().cast(), value.as_mut_ptr().cast(), LARGEST) };
        // A failure gives -1, which is out of range.
        attributes.push((name.to_vec(), value.get(..length as usize)?.to_vec()));
    }
    attributes.sort();
    Some(attributes)
}

/// They cannot be known.
#[cfg(not(target_os = "linux"))]
pub(crate) fn extended_attributes(_: &File) -> Option<Vec<(Vec<u8>, Vec<u8>)>> {
    None
}
