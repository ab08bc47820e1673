// A made-up RTL2832U with an R820T, behind Linux's usbfs and udev, to preload under the real librtlsdr and libusb.
// It follows drivers/usb/core/devio.c and hub.c. Its bytes count modulo 251. The folder $TEST_PILOCATOR_DONGLE holds:
//   state   fine; unplugged; hung; failing, for every request of samples; flaky, for one in seven;
//           short, where one transfer in seven ends a byte early; starved, where poll fails for want of memory;
//           late, where a request completes just before it is cancelled, as when the reader's thread is held up;
//           leaving, where the dongle is pulled just before a request is cancelled
//   events  a line each for "open", "close", "bias 0", "bias 1", "poll failed" and "freed in flight"
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#include <libusb-1.0/libusb.h>
#include <linux/ioctl.h>
#include <linux/usbdevice_fs.h>

#define REAL(name) ((typeof(name) *)dlsym(RTLD_NEXT, #name))
#define NODE "/dev/bus/usb/099/002"
#define SYSFS "/sys/bus/usb/devices/usb99/"

// Without scatter-gather, libusb splits a transfer into requests of 16 kB.
#define CAPABILITIES (USBDEVFS_CAP_BULK_CONTINUATION | USBDEVFS_CAP_REAP_AFTER_DISCONNECT)

// A longer stall of the test's machine stalls the dongle too, so that it loses no samples by that.
#define LONGEST_STALL_S 0.25

// The kernel refuses calls on a device that is pulled, and only later ends its requests.
#define REMOVAL_S 0.1

enum { MOST_FILES = 1024, MOST_URBS = 512 };

struct queue {
    struct usbdevfs_urb *urbs[MOST_URBS];
    int count;
};

static struct file {
    struct queue pending, completed;
    double pulled_s, filled_s;
} *files[MOST_FILES], *claimant;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static unsigned long bytes_made, requests_served, resampling = 1;
static unsigned char gpio;

static double now_s(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

static FILE *in_folder(const char *name, const char *mode) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", getenv("TEST_PILOCATOR_DONGLE"), name);
    return fopen(path, mode);
}

static int is(const char *state) {
    char word[16] = "";
    FILE *file = in_folder("state", "re");
    const int found = fscanf(file, "%15s", word) == 1;
    fclose(file);
    return found && !strcmp(word, state);
}

static void note(const char *event) {
    FILE *file = in_folder("events", "ae");
    fprintf(file, "%s\n", event);
    fclose(file);
}

static struct file *file_of(int fd) { return fd >= 0 && fd < MOST_FILES ? files[fd] : NULL; }

static int place_in(const struct queue *queue, const struct usbdevfs_urb *urb) {
    int place = queue->count - 1;
    while (place >= 0 && queue->urbs[place] != urb)
        place--;
    return place;
}

static struct usbdevfs_urb *take(struct queue *queue, int place) {
    struct usbdevfs_urb *urb = queue->urbs[place];
    memmove(queue->urbs + place, queue->urbs + place + 1, (--queue->count - place) * sizeof urb);
    return urb;
}

static void complete(struct file *file, struct usbdevfs_urb *urb, int status, int length) {
    urb->status = status;
    urb->actual_length = length;
    file->completed.urbs[file->completed.count++] = urb;
}

// The dongle.

static void answer_control(struct file *file, struct usbdevfs_urb *urb) {
    enum { DEMODULATOR_PAGE_1 = 0x001, SYSTEM = 0x200, I2C = 0x600, WRITE = 0x10, GPO = 0x3001, R820T = 0x34, R820T_ID = 0x69 };
    const struct libusb_control_setup *setup = urb->buffer;
    unsigned char *data = (unsigned char *)(setup + 1);
    if (setup->bRequest == LIBUSB_REQUEST_GET_DESCRIPTOR) {
        const char string[] = {6, LIBUSB_DT_STRING, '4', 0, '2', 0};
        const int length = setup->wLength < sizeof string ? setup->wLength : sizeof string;
        memcpy(data, string, length);
        complete(file, urb, 0, length);
        return;
    }

    // The tuner's other bits are all set, which says that its PLL is locked.
    if (setup->bmRequestType & LIBUSB_ENDPOINT_IN)
        memset(data, 0xff, setup->wLength);
    if (setup->wIndex == I2C && setup->wValue == R820T)
        data[0] = R820T_ID;
    if (setup->wIndex == SYSTEM && setup->wValue == GPO)
        data[0] = gpio;
    if (setup->wIndex == (SYSTEM | WRITE) && setup->wValue == GPO) {
        if ((gpio ^ data[0]) & 1)
            note(data[0] & 1 ? "bias 1" : "bias 0");
        gpio = data[0];
    }
    if (setup->wIndex == (DEMODULATOR_PAGE_1 | WRITE) && setup->wValue >> 8 == 0x9f)
        resampling = data[0] << 8 | data[1] | (data[0] & 0x08) << 9;
    complete(file, urb, 0, setup->wLength);
}

// The rate is the crystal's times 2^22, over a ratio of which this is the upper half.
static double seconds_for(const struct usbdevfs_urb *urb) { return urb->buffer_length / (2 * 28.8e6 * 64 / resampling); }

static void fill_oldest(struct file *file) {
    struct usbdevfs_urb *urb = take(&file->pending, 0);
    const int is_last = !(urb->flags & USBDEVFS_URB_SHORT_NOT_OK);
    const int length = urb->buffer_length - (is_last && is("short") && ++requests_served % 7 == 0);
    for (int i = 0; i < length; i++)
        ((unsigned char *)urb->buffer)[i] = bytes_made++ % 251;
    const int fails = is("failing") || (is("flaky") && ++requests_served % 7 == 0);
    complete(file, urb, fails ? -EPROTO : 0, fails ? 0 : length);
    file->filled_s += seconds_for(urb);

    // With no request waiting, samples are lost.
    if (file->pending.count == 0)
        bytes_made += 100;
}

static int is_removed(const struct file *file) { return file->pulled_s && now_s() > file->pulled_s + REMOVAL_S; }

static void catch_up(struct file *file) {
    if (!file->pulled_s && is("unplugged"))
        file->pulled_s = now_s();
    while (is_removed(file) && file->pending.count)
        complete(file, take(&file->pending, 0), -ESHUTDOWN, 0);
    if (file->pulled_s && claimant == file)
        claimant = NULL;
    if (file->pulled_s || file->completed.count || is("hung"))
        return;

    const double until_s = now_s();
    if (file->filled_s < until_s - LONGEST_STALL_S)
        file->filled_s = until_s - LONGEST_STALL_S;
    while (file->pending.count && file->filled_s + seconds_for(file->pending.urbs[0]) <= until_s)
        fill_oldest(file);
}

// usbfs.

static int discard(struct file *file, struct usbdevfs_urb *urb) {
    if (is("leaving")) {
        file->pulled_s = now_s();
        return ENODEV;
    }
    while (is("late") && place_in(&file->pending, urb) >= 0)
        fill_oldest(file);
    const int place = place_in(&file->pending, urb);
    if (place < 0)
        return EINVAL;
    complete(file, take(&file->pending, place), -ENOENT, 0);
    return 0;
}

static int serve(struct file *file, unsigned long request, void *argument) {
    if (request == USBDEVFS_REAPURBNDELAY && file->completed.count) {
        *(struct usbdevfs_urb **)argument = take(&file->completed, 0);
        return 0;
    }
    if (file->pulled_s)
        return ENODEV;

    struct usbdevfs_urb *urb = argument;
    switch (request) {
    case USBDEVFS_REAPURBNDELAY:
        return EAGAIN;
    case USBDEVFS_GET_CAPABILITIES:
        *(unsigned *)argument = CAPABILITIES;
        return 0;
    case USBDEVFS_GETDRIVER:
        return ENODATA;
    case USBDEVFS_CLAIMINTERFACE:
        if (claimant)
            return EBUSY;
        claimant = file;
        return 0;
    case USBDEVFS_RELEASEINTERFACE:
        claimant = NULL;
        return 0;
    case USBDEVFS_SUBMITURB:
        if (urb->type == USBDEVFS_URB_TYPE_CONTROL) {
            answer_control(file, urb);
            return 0;
        }
        if (urb->type != USBDEVFS_URB_TYPE_BULK || urb->endpoint != 0x81)
            return ENOENT;
        if (file->pending.count == 0)
            file->filled_s = now_s();
        file->pending.urbs[file->pending.count++] = urb;
        return 0;
    case USBDEVFS_DISCARDURB:
        catch_up(file);
        return discard(file, urb);
    default:
        return ENOTTY;
    }
}

int ioctl(int fd, unsigned long request, void *argument) {
    if (!file_of(fd))
        return REAL(ioctl)(fd, request, argument);
    pthread_mutex_lock(&lock);
    const int error = serve(files[fd], request, argument);
    pthread_mutex_unlock(&lock);
    errno = error;
    return error ? -1 : 0;
}

// libusb lists the device last. glibc 2.36 wrongly declares that poll only writes to the list.
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
int poll(struct pollfd *fds, nfds_t count, int timeout_ms) {
    struct file *file = count ? file_of(fds[count - 1].fd) : NULL;
    if (!file)
        return REAL(poll)(fds, count, timeout_ms);
    if (is("starved")) {
        note("poll failed");
        errno = ENOMEM;
        return -1;
    }
    for (const double until_s = now_s() + timeout_ms / 1e3;; usleep(1000)) {
        pthread_mutex_lock(&lock);
        catch_up(file);
        const int events =
            (file->completed.count ? POLLOUT : 0) | (file->pulled_s ? POLLHUP : 0) | (is_removed(file) ? POLLERR : 0);
        pthread_mutex_unlock(&lock);
        fds[count - 1].revents = events;
        const int ready = REAL(poll)(fds, count - 1, 0);
        if (ready || events || now_s() >= until_s)
            return ready < 0 ? ready : ready + (events != 0);
    }
}

static int holding(const void *bytes, size_t count) {
    const int fd = memfd_create("sysfs", MFD_CLOEXEC);
    return pwrite(fd, bytes, count, 0) < 0 ? -1 : fd;
}

int open(const char *path, int flags, ...) {
    static const unsigned char descriptors[] = {
        18, LIBUSB_DT_DEVICE, 0, 2, 0, 0, 0, 64, 0xda, 0x0b, 0x38, 0x28, 0, 1, 1, 2, 3, 1,
        9, LIBUSB_DT_CONFIG, 9, 0, 0, 1, 0, 0x80, 250,
    };
    if (!strcmp(path, SYSFS "descriptors"))
        return holding(descriptors, sizeof descriptors);
    if (!strcmp(path, SYSFS "busnum"))
        return holding("99\n", 3);
    if (!strcmp(path, SYSFS "devnum"))
        return holding("2\n", 2);
    if (!strcmp(path, NODE)) {
        const int fd = eventfd(0, EFD_CLOEXEC);
        files[fd] = calloc(1, sizeof(struct file));
        note("open");
        return fd;
    }

    va_list rest;
    va_start(rest, flags);
    const mode_t mode = va_arg(rest, mode_t);
    va_end(rest);
    return REAL(open)(path, flags, mode);
}

int __open_2(const char *path, int flags) { return open(path, flags, 0); }

int close(int fd) {
    if (file_of(fd)) {
        pthread_mutex_lock(&lock);
        if (claimant == files[fd])
            claimant = NULL;
        free(files[fd]);
        files[fd] = NULL;
        note("close");
        pthread_mutex_unlock(&lock);
    }
    return REAL(close)(fd);
}

// udev lists the one device, and tells of no change.

#define UDEV(name, result) long udev_##name(void) { return (long)(result); }
UDEV(new, 1) UDEV(unref, 0) UDEV(monitor_new_from_netlink, 1) UDEV(monitor_unref, 0) UDEV(monitor_enable_receiving, 0)
UDEV(monitor_filter_add_match_subsystem_devtype, 0) UDEV(monitor_receive_device, 0)
UDEV(enumerate_new, 1) UDEV(enumerate_unref, 0) UDEV(enumerate_add_match_subsystem, 0) UDEV(enumerate_add_match_property, 0)
UDEV(enumerate_scan_devices, 0) UDEV(enumerate_get_list_entry, !is("unplugged"))
UDEV(list_entry_get_name, SYSFS) UDEV(list_entry_get_next, 0)
UDEV(device_new_from_syspath, 1) UDEV(device_unref, 0) UDEV(device_get_devnode, NODE) UDEV(device_get_sysname, "usb99")

int udev_monitor_get_fd(void) {
    static int silent;
    return silent ? silent : (silent = eventfd(0, EFD_CLOEXEC));
}

// The one function of libusb that is watched: memory that is used after it was freed need not crash.

static int holds(const struct queue *queue, const struct libusb_transfer *transfer) {
    for (int i = 0; i < queue->count; i++) {
        const unsigned char *buffer = queue->urbs[i]->buffer;
        if (buffer >= transfer->buffer && buffer < transfer->buffer + transfer->length)
            return 1;
    }
    return 0;
}

void libusb_free_transfer(struct libusb_transfer *transfer) {
    pthread_mutex_lock(&lock);
    for (int fd = 0; transfer && fd < MOST_FILES; fd++) {
        if (files[fd] && (holds(&files[fd]->pending, transfer) || holds(&files[fd]->completed, transfer)))
            note("freed in flight");
    }
    pthread_mutex_unlock(&lock);
    REAL(libusb_free_transfer)(transfer);
}
