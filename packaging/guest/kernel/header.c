// A Raspberry Pi's header, for the guest test alone: a GPIO chip, a PWM controller, SPI 0 and
// I2C 1, under a Pi's names. Everything above these drivers is the kernel's own code.
#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/irq.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>
#include <linux/spi/spi.h>
#include <linux/uaccess.h>
#include <linux/version.h>

#include "chips.h"

enum { PINS = 54 };

static char *label = "pinctrl-bcm2711";
static char *pwm_names[2];
static int pwm_count;
static bool spi, i2c, persist = true;
module_param(label, charp, 0);
module_param_array_named(pwm, pwm_names, charp, &pwm_count, 0);
module_param(spi, bool, 0);
module_param(i2c, bool, 0);
module_param(persist, bool, 0);
MODULE_PARM_DESC(pwm, "the PWM controllers, of which the last is the header's");
MODULE_PARM_DESC(persist, "whether an output keeps its level when its process is gone");

static DEFINE_SPINLOCK(lock);
static struct header_outputs outputs;
static struct chip chips[SOCKETS];
static u64 grounded, pulled_up;
static int first_irq;

// GPIO

static u64 levels(void) {
  return (outputs.driven & outputs.high) | (~outputs.driven & pulled_up & ~grounded);
}

static void assign(u64 *mask, unsigned pin, bool value) {
  spin_lock(&lock);
  *mask = (*mask & ~BIT_ULL(pin)) | (u64)value << pin;
  spin_unlock(&lock);
}

static int pin_get(struct gpio_chip *chip, unsigned pin) { return levels() >> pin & 1; }

static void pin_set(struct gpio_chip *chip, unsigned pin, int value) {
  assign(&outputs.high, pin, value);
}

static int pin_direction(struct gpio_chip *chip, unsigned pin) {
  return outputs.driven >> pin & 1 ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int pin_input(struct gpio_chip *chip, unsigned pin) {
  assign(&outputs.driven, pin, false);
  return 0;
}

static int pin_output(struct gpio_chip *chip, unsigned pin, int value) {
  pin_set(chip, pin, value);
  assign(&outputs.driven, pin, true);
  return 0;
}

static void pin_free(struct gpio_chip *chip, unsigned pin) {
  if (!persist) pin_input(chip, pin);
}

static int pin_configure(struct gpio_chip *chip, unsigned pin, unsigned long config) {
  enum pin_config_param bias = pinconf_to_config_param(config);

  if (bias != PIN_CONFIG_BIAS_PULL_UP && bias != PIN_CONFIG_BIAS_PULL_DOWN &&
      bias != PIN_CONFIG_BIAS_DISABLE) {
    return -ENOTSUPP;
  }
  assign(&pulled_up, pin, bias == PIN_CONFIG_BIAS_PULL_UP);
  return 0;
}

static int pin_irq(struct gpio_chip *chip, unsigned pin) { return first_irq + pin; }

static int add_gpio(void) {
  static struct gpio_chip chip = {
      .base = -1,
      .ngpio = PINS,
      .get = pin_get,
      .set = pin_set,
      .get_direction = pin_direction,
      .direction_input = pin_input,
      .direction_output = pin_output,
      .free = pin_free,
      .set_config = pin_configure,
      .to_irq = pin_irq,
  };
  int pin;

  first_irq = irq_alloc_descs(-1, 1, PINS, NUMA_NO_NODE);
  if (first_irq < 0) return first_irq;
  for (pin = 0; pin < PINS; pin++) {
    irq_set_chip_and_handler(first_irq + pin, &dummy_irq_chip, handle_simple_irq);
    irq_clear_status_flags(first_irq + pin, IRQ_NOREQUEST);
  }
  chip.label = label;
  return gpiochip_add_data(&chip, NULL);
}

// PWM

static struct pwm_chip *header_pwm;

static int pwm_change(struct pwm_chip *chip, struct pwm_device *pwm, const struct pwm_state *to) {
  u64 high = to->polarity == PWM_POLARITY_NORMAL ? to->duty_cycle : to->period - to->duty_cycle;

  if (chip == header_pwm) {
    spin_lock(&lock);
    outputs.duty_ns[pwm->hwpwm] = to->enabled ? high : 0;
    outputs.period_ns[pwm->hwpwm] = to->period;
    spin_unlock(&lock);
  }
  return 0;
}

static int add_pwm(const char *name) {
  static const struct pwm_ops ops = {.apply = pwm_change};
  struct platform_device *device = platform_device_register_simple(name, -1, NULL, 0);

  if (IS_ERR(device)) return PTR_ERR(device);
#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 9, 0)
  header_pwm = pwmchip_alloc(&device->dev, 2, 0);
  if (IS_ERR(header_pwm)) return PTR_ERR(header_pwm);
#else
  header_pwm = kzalloc(sizeof *header_pwm, GFP_KERNEL);
  if (!header_pwm) return -ENOMEM;
  *header_pwm = (struct pwm_chip){.dev = &device->dev, .npwm = 2};
#endif
  header_pwm->ops = &ops;
  return pwmchip_add(header_pwm);
}

// SPI and I2C

static struct spi_device *selects[2];

static int spi_frame(struct spi_controller *bus, struct spi_device *device,
                     struct spi_transfer *transfer) {
  u8 bytes[16] = {};

  if (transfer->len > sizeof bytes) return -EMSGSIZE;
  if (transfer->tx_buf) memcpy(bytes, transfer->tx_buf, transfer->len);
  spin_lock(&lock);
  chip_spi_frame(&chips[device == selects[1] ? SELECT_1 : SELECT_0], device->mode & SPI_MODE_X_MASK,
                 bytes, transfer->len);
  spin_unlock(&lock);
  if (transfer->rx_buf) memcpy(transfer->rx_buf, bytes, transfer->len);
  return 0;
}

static int add_spi(void) {
  struct platform_device *parent = platform_device_register_simple("spi", -1, NULL, 0);
  struct spi_controller *bus = IS_ERR(parent) ? NULL : spi_alloc_master(&parent->dev, 0);
  int error, select;

  if (!bus) return -ENOMEM;
  bus->bus_num = 0;
  bus->num_chipselect = ARRAY_SIZE(selects);
  bus->mode_bits = SPI_MODE_X_MASK;
  bus->transfer_one = spi_frame;
  error = spi_register_controller(bus);
  for (select = 0; !error && select < ARRAY_SIZE(selects); select++) {
    // spidev binds only to the names on its list.
    struct spi_board_info info = {
        .modalias = "dh2228fv", .chip_select = select, .max_speed_hz = 125000000};
    selects[select] = spi_new_device(bus, &info);
    error = selects[select] ? 0 : -ENODEV;
  }
  return error;
}

static int i2c_messages(struct i2c_adapter *bus, struct i2c_msg *messages, int count) {
  bool acknowledged = true;
  struct i2c_msg *m;

  spin_lock(&lock);
  for (m = messages; acknowledged && m < messages + count; m++) {
    acknowledged = chip_i2c_message(&chips[I2C_1], m->addr, m->flags & I2C_M_RD, m->buf, m->len);
  }
  spin_unlock(&lock);
  return acknowledged ? count : -EREMOTEIO;
}

static u32 i2c_abilities(struct i2c_adapter *bus) { return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL; }

static int add_i2c(void) {
  static const struct i2c_algorithm algorithm = {.master_xfer = i2c_messages,
                                                 .functionality = i2c_abilities};
  static struct i2c_adapter bus = {.name = "header", .nr = 1, .algo = &algorithm};

  return i2c_add_numbered_adapter(&bus);
}

// The plant's side

static ssize_t read_outputs(struct file *file, char __user *to, size_t size, loff_t *offset) {
  struct header_outputs now;

  spin_lock(&lock);
  now = outputs;
  spin_unlock(&lock);
  return size != sizeof now || copy_to_user(to, &now, size) ? -EINVAL : size;
}

static ssize_t write_inputs(struct file *file, const char __user *from, size_t size,
                            loff_t *offset) {
  struct header_inputs inputs;
  u64 edges;
  int i;

  if (size != sizeof inputs || copy_from_user(&inputs, from, size)) return -EINVAL;
  spin_lock(&lock);
  edges = levels();
  grounded = inputs.grounded;
  edges ^= levels();
  for (i = 0; i < SOCKETS; i++) {
    chip_update(&chips[i], inputs.sockets[i].kind, inputs.sockets[i].count);
  }
  spin_unlock(&lock);
  for (; edges; edges &= edges - 1) generic_handle_irq_safe(first_irq + __ffs64(edges));
  return size;
}

// It has no exit, so it stays for as long as the guest runs.
static int __init add_header(void) {
  static const struct file_operations wires = {.read = read_outputs, .write = write_inputs};
  static struct miscdevice device = {
      .minor = MISC_DYNAMIC_MINOR, .name = "pi-header", .fops = &wires};
  int error = add_gpio(), i;

  for (i = 0; !error && i < pwm_count; i++) error = add_pwm(pwm_names[i]);
  if (!error && spi) error = add_spi();
  if (!error && i2c) error = add_i2c();
  return error ?: misc_register(&device);
}
module_init(add_header);

MODULE_DESCRIPTION("A stand-in for a Raspberry Pi's header, for tests");
MODULE_LICENSE("Dual MIT/GPL");
