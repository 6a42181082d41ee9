//! A Vulkan driver that wraps a real one, and fails on request as real ones do.
//!
//! `FAULTY_DRIVER_WRAPS` names the real library. A file in the folder `FAULTY_DRIVER_FAULTS`
//! asks for a fault:
//!
//! | file | fault |
//! |---|---|
//! | `reset` | every device that exists is lost. As in Direct3D 12, no new one can be made until they are all gone. The file is then removed |
//! | `no-pipelines` | no graphics pipeline can be made |
//! | `no-swapchain` | the next swapchain cannot be made. The file is then removed |
#![cfg(target_os = "linux")]
#![expect(
    clippy::missing_safety_doc,
    reason = "the Vulkan loader is the only caller"
)]

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::{CStr, CString, c_char, c_int};
use std::path::PathBuf;
use std::sync::Mutex;

/// A handle, a pointer or a function: every argument that this driver passes on fits one.
type Word = usize;
type Status = i32;

const SUCCESS: Status = 0;
const OUT_OF_HOST_MEMORY: Status = -1;
const INITIALIZATION_FAILED: Status = -3;
const DEVICE_LOST: Status = -4;
const RTLD_NOW: c_int = 2;

unsafe extern "C" {
    fn dlopen(path: *const c_char, flags: c_int) -> Word;
    fn dlsym(library: Word, name: *const c_char) -> Word;
}

/// The real driver's functions, by name.
static REAL: Mutex<BTreeMap<String, Word>> = Mutex::new(BTreeMap::new());
static DEVICES: Mutex<Devices> = Mutex::new(Devices {
    healthy: BTreeSet::new(),
    lost: BTreeSet::new(),
    of_queue: BTreeMap::new(),
});

struct Devices {
    healthy: BTreeSet<Word>,
    lost: BTreeSet<Word>,
    of_queue: BTreeMap<Word, Word>,
}

fn fault_file(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("FAULTY_DRIVER_FAULTS").unwrap()).join(name)
}

fn take_fault(name: &str) -> bool {
    std::fs::remove_file(fault_file(name)).is_ok()
}

fn is_lost(device_or_queue: Word) -> bool {
    let mut devices = DEVICES.lock().unwrap();
    if take_fault("reset") {
        let mut healthy = std::mem::take(&mut devices.healthy);
        devices.lost.append(&mut healthy);
    }
    let device = devices
        .of_queue
        .get(&device_or_queue)
        .unwrap_or(&device_or_queue);
    devices.lost.contains(device)
}

/// Any function of up to six arguments. C lets a caller pass more than are read.
type Function<R> = unsafe extern "C" fn(Word, Word, Word, Word, Word, Word) -> R;

unsafe fn call<R>(function: Word, arguments: &[Word]) -> R {
    let mut all = [0; 6];
    all[..arguments.len()].copy_from_slice(arguments);
    let [a, b, c, d, e, f] = all;
    unsafe { std::mem::transmute::<Word, Function<R>>(function)(a, b, c, d, e, f) }
}

unsafe fn call_real<R>(name: &str, arguments: &[Word]) -> R {
    let function = REAL.lock().unwrap()[name];
    unsafe { call(function, arguments) }
}

fn exported(name: &CStr) -> Word {
    let path = CString::new(std::env::var("FAULTY_DRIVER_WRAPS").unwrap()).unwrap();
    unsafe { dlsym(dlopen(path.as_ptr(), RTLD_NOW), name.as_ptr()) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vk_icdNegotiateLoaderICDInterfaceVersion(version: Word) -> Status {
    unsafe {
        call(
            exported(c"vk_icdNegotiateLoaderICDInterfaceVersion"),
            &[version],
        )
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn vk_icdGetInstanceProcAddr(instance: Word, name: Word) -> Word {
    unsafe {
        intercept(
            name,
            call(exported(c"vk_icdGetInstanceProcAddr"), &[instance, name]),
        )
    }
}

unsafe extern "C" fn get_device_function(device: Word, name: Word) -> Word {
    unsafe { intercept(name, call_real("vkGetDeviceProcAddr", &[device, name])) }
}

unsafe fn intercept(name: Word, real: Word) -> Word {
    if real == 0 {
        return 0;
    }
    let name = unsafe { CStr::from_ptr(name as *const c_char) }.to_string_lossy();
    let name = if name.contains("Swapchain") {
        &name
    } else {
        name.trim_end_matches("KHR")
    };
    let ours = match name {
        "vkGetDeviceProcAddr" => get_device_function as *const (),
        "vkCreateDevice" => create_device as *const (),
        "vkDestroyDevice" => destroy_device as *const (),
        "vkGetDeviceQueue" => get_queue as *const (),
        "vkQueueSubmit" => submit as *const (),
        "vkWaitSemaphores" => wait_for_semaphores as *const (),
        "vkGetSemaphoreCounterValue" => read_semaphore as *const (),
        "vkCreateGraphicsPipelines" => create_pipelines as *const (),
        "vkCreateSwapchainKHR" => create_swapchain as *const (),
        _ => return real,
    };
    REAL.lock().unwrap().insert(name.to_owned(), real);
    ours as Word
}

unsafe extern "C" fn create_device(gpu: Word, info: Word, allocator: Word, out: Word) -> Status {
    if !DEVICES.lock().unwrap().lost.is_empty() {
        return INITIALIZATION_FAILED;
    }
    let status = unsafe { call_real("vkCreateDevice", &[gpu, info, allocator, out]) };
    if status == SUCCESS {
        DEVICES
            .lock()
            .unwrap()
            .healthy
            .insert(unsafe { *(out as *const Word) });
    }
    status
}

unsafe extern "C" fn destroy_device(device: Word, allocator: Word) {
    let mut devices = DEVICES.lock().unwrap();
    unsafe { call_real::<()>("vkDestroyDevice", &[device, allocator]) };
    devices.healthy.remove(&device);
    devices.lost.remove(&device);
    devices.of_queue.retain(|_, owner| *owner != device);
}

unsafe extern "C" fn get_queue(device: Word, family: Word, index: Word, out: Word) {
    unsafe { call_real::<()>("vkGetDeviceQueue", &[device, family, index, out]) };
    let queue = unsafe { *(out as *const Word) };
    DEVICES.lock().unwrap().of_queue.insert(queue, device);
}

/// Passes a call on, unless its first argument belongs to a lost device.
unsafe fn unless_lost(name: &str, arguments: &[Word]) -> Status {
    if is_lost(arguments[0]) {
        DEVICE_LOST
    } else {
        unsafe { call_real(name, arguments) }
    }
}

unsafe extern "C" fn submit(queue: Word, count: Word, submissions: Word, fence: Word) -> Status {
    unsafe { unless_lost("vkQueueSubmit", &[queue, count, submissions, fence]) }
}

unsafe extern "C" fn wait_for_semaphores(device: Word, info: Word, timeout: Word) -> Status {
    unsafe { unless_lost("vkWaitSemaphores", &[device, info, timeout]) }
}

unsafe extern "C" fn read_semaphore(device: Word, semaphore: Word, out: Word) -> Status {
    unsafe { unless_lost("vkGetSemaphoreCounterValue", &[device, semaphore, out]) }
}

unsafe extern "C" fn create_pipelines(
    device: Word,
    cache: Word,
    count: Word,
    infos: Word,
    allocator: Word,
    out: Word,
) -> Status {
    if fault_file("no-pipelines").exists() {
        return OUT_OF_HOST_MEMORY;
    }
    unsafe {
        call_real(
            "vkCreateGraphicsPipelines",
            &[device, cache, count, infos, allocator, out],
        )
    }
}

unsafe extern "C" fn create_swapchain(
    device: Word,
    info: Word,
    allocator: Word,
    out: Word,
) -> Status {
    if take_fault("no-swapchain") {
        return INITIALIZATION_FAILED;
    }
    unsafe { call_real("vkCreateSwapchainKHR", &[device, info, allocator, out]) }
}
