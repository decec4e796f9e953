// A Quanser IP02 on the guest's header, with its encoders, its bridge and an operator's hand. It
// shares no code with Upright. It steps every millisecond of guest time, takes one command a line,
// and answers each with one line.
//
//   encoder AXIS TYPE PLACE COUNTS  fits the cart (0) or the pole (1) with an encoder. PLACE is a
//                                   socket, or for `quadrature` the pin of A and then that of B,
//                                   as in 17,27. COUNTS is per m or rad, and signed
//   bridge TYPE ENABLE_MODE SIGN    fits a bridge, on the pins of docs/hardware.md
//   hold POSITION ANGLE             moves the rig there by hand, and answers once it has arrived
//   let-go                          the hand lets go as soon as the bridge is enabled
//   push SPEED                      adds to the pole's angular velocity
//   switch OPEN                     opens (1) or closes (0) the left limit switch
//   watch SECONDS                   answers with the greatest |angle|, |position| and |duty| in
//                                   that time, and the share of it that the bridge was enabled
//   signal PID NUMBER               sends a signal while the motor is driven, and answers with the
//                                   seconds until the duty was 0, and until the bridge was disabled
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "kernel/wires.h"

static const double STEP = 0.001, GRAVITY = 9.81, TRACK = 0.814;
static const double CART_MASS = 0.703, CART_DAMPING = 4.3;
static const double POLE_MASS = 0.230, POLE_CENTRE = 0.3302, POLE_INERTIA = 0.00788;
static const double POLE_DAMPING = 0.0024;
static const double GAIN = 1.724, BACK_EMF = 7.72, SUPPLY = 12, DEAD_BAND = 0.02;
static const double HAND_SPEEDS[] = {0.4, 3};  // m/s and rad/s
static const double PULSE_HOLD = 0.04, SIGNAL_PATIENCE = 10;

enum { CART, POLE };
enum { ENABLE = 22, IN1 = 23, IN2 = 24, LEFT_SWITCH = 16, RIGHT_SWITCH = 26 };
enum { PWM_DIR, IN1_IN2, DUAL_PWM };
enum { ACTIVE_HIGH, ACTIVE_LOW, PULSED };
enum { QUADRATURE = AS5600 + 1 };

static int header;
static double now, place[2] = {0, M_PI}, speed[2], hand[2];
static enum { FREE, HELD, HELD_UNTIL_ENABLED } grip;
static bool switch_open;

static void fail(const char *what) {
  printf("error: %s\n", what);
  exit(1);
}

// The bridge

static int bridge, enable_mode, motor_sign = 1;
static bool enabled;
static double duty;     // the greater of the two channels'
static double voltage;  // as a share of the supply

static void read_bridge(void) {
  static bool was_high;
  static double rose_at = -1;
  struct header_outputs pins;
  if (read(header, &pins, sizeof pins) < 0) fail("cannot read the header");
  // Resistors hold a pin that is not driven at the level that is safe.
  __u64 levels = pins.high & pins.driven;
  if (enable_mode == ACTIVE_LOW) levels |= ~pins.driven & 1ULL << ENABLE;
  bool high = levels >> ENABLE & 1, in1 = levels >> IN1 & 1, in2 = levels >> IN2 & 1;
  if (high && !was_high) rose_at = now;
  was_high = high;
  enabled =
      enable_mode == PULSED ? now - rose_at < PULSE_HOLD : high == (enable_mode != ACTIVE_LOW);

  double pwm[2];
  for (int i = 0; i < 2; i++) {
    pwm[i] = pins.duty_ns[i] ? (double)pins.duty_ns[i] / pins.period_ns[i] : 0;
  }
  duty = fmax(pwm[0], pwm[1]);
  voltage = bridge == DUAL_PWM  ? pwm[0] - pwm[1]
            : bridge == IN1_IN2 ? pwm[0] * (in1 - in2)
                                : pwm[0] * (in1 ? 1 : -1);
}

static double motor_force(void) {
  double beyond_dead_band = copysign(fmax(0, fabs(voltage) - DEAD_BAND), voltage);
  return enabled ? GAIN * SUPPLY * motor_sign * beyond_dead_band - BACK_EMF * speed[CART] : 0;
}

// The motion. The angle is from upright, and positive to the right.

static void move_freely(void) {
  double moment = POLE_MASS * POLE_CENTRE, sine = sin(place[POLE]);
  // [mass coupling; coupling inertia] [x''; angle''] = [force; torque]
  double mass = CART_MASS + POLE_MASS, coupling = moment * cos(place[POLE]);
  double inertia = POLE_INERTIA + moment * POLE_CENTRE;
  double force =
      motor_force() - CART_DAMPING * speed[CART] + moment * sine * speed[POLE] * speed[POLE];
  double torque = moment * GRAVITY * sine - POLE_DAMPING * speed[POLE];
  double determinant = mass * inertia - coupling * coupling;
  speed[CART] += STEP * (inertia * force - coupling * torque) / determinant;
  speed[POLE] += STEP * (mass * torque - coupling * force) / determinant;
  for (int axis = CART; axis <= POLE; axis++) place[axis] += STEP * speed[axis];
  if (fabs(place[CART]) > TRACK / 2) {
    place[CART] = copysign(TRACK / 2, place[CART]);
    speed[CART] = 0;
  }
}

static void move_by_hand(void) {
  for (int axis = CART; axis <= POLE; axis++) {
    double gap = hand[axis] - place[axis], reach = STEP * HAND_SPEEDS[axis];
    place[axis] = fabs(gap) <= reach ? hand[axis] : place[axis] + copysign(reach, gap);
    speed[axis] = 0;
  }
}

// The encoders

static struct encoder {
  int type, place[2];
  double counts;
} encoders[2];

static void write_encoders(void) {
  struct header_inputs pins = {.grounded = !switch_open << LEFT_SWITCH | 1 << RIGHT_SWITCH};
  for (int axis = CART; axis <= POLE; axis++) {
    const struct encoder *e = &encoders[axis];
    int count = lround(place[axis] * e->counts);
    if (e->type == QUADRATURE) {
      unsigned low = ~(unsigned[]){0, 1, 3, 2}[count & 3];
      pins.grounded |= (low & 1) << e->place[0] | (low >> 1 & 1) << e->place[1];
    } else if (e->type != NO_CHIP) {
      pins.sockets[e->place[0]].kind = e->type;
      pins.sockets[e->place[0]].count = count;
    }
  }
  if (write(header, &pins, sizeof pins) < 0) fail("cannot write the header");
}

// Time

static void step(void) {
  static struct timespec due;
  if (due.tv_sec == 0) clock_gettime(CLOCK_MONOTONIC, &due);
  due.tv_nsec += lround(STEP * 1e9);
  due.tv_sec += due.tv_nsec / 1000000000;
  due.tv_nsec %= 1000000000;
  clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, NULL);
  now += STEP;
  read_bridge();
  if (grip == HELD_UNTIL_ENABLED && enabled) grip = FREE;
  grip == FREE ? move_freely() : move_by_hand();
  write_encoders();
}

// Commands

static void hold(double position, double angle) {
  grip = HELD;
  hand[CART] = position;
  hand[POLE] = place[POLE] + remainder(angle - place[POLE], 2 * M_PI);
  while (place[CART] != hand[CART] || place[POLE] != hand[POLE]) step();
}

static void watch(double seconds) {
  double angle = 0, position = 0, most_duty = 0;
  long steps = lround(seconds / STEP), steps_enabled = 0;
  for (long i = 0; i < steps; i++) {
    step();
    angle = fmax(angle, fabs(remainder(place[POLE], 2 * M_PI)));
    position = fmax(position, fabs(place[CART]));
    most_duty = fmax(most_duty, duty);
    steps_enabled += enabled;
  }
  printf("%f %f %f %f ", angle, position, most_duty, (double)steps_enabled / steps);
}

// The guest has one processor and this program outranks all others, so the duty that it has just
// read is the duty at the signal.
static void send_signal(int pid, int number) {
  for (double start = now; !enabled || duty == 0; step()) {
    if (now - start > SIGNAL_PATIENCE) fail("the motor is not driven");
  }
  if (kill(pid, number)) fail("there is no such process");
  double start = now, until_zero = INFINITY, until_disabled = INFINITY;
  while (now - start < SIGNAL_PATIENCE && (duty > 0 || enabled)) {
    step();
    until_zero = duty > 0 ? INFINITY : fmin(until_zero, now - start);
    until_disabled = enabled ? INFINITY : fmin(until_disabled, now - start);
  }
  printf("%f %f ", until_zero, until_disabled);
}

static int index_of(const char *name, const char *names[]) {
  for (int i = 0; names[i]; i++) {
    if (strcmp(name, names[i]) == 0) return i;
  }
  fail(name);
  return -1;
}

static void obey(const char *line) {
  char type[16], word[16];
  int a, b;
  double x, y;
  if (sscanf(line, "encoder %d %15s %15s %lf", &a, type, word, &x) == 4) {
    struct encoder *e = &encoders[a & 1];
    e->type =
        index_of(type, (const char *[]){"none", "ls7366r", "as5048a", "as5600", "quadrature", 0});
    sscanf(word, "%d,%d", &e->place[0], &e->place[1]);
    e->counts = x;
  } else if (sscanf(line, "bridge %15s %15s %d", type, word, &motor_sign) == 3) {
    bridge = index_of(type, (const char *[]){"pwm-dir", "in1-in2", "dual-pwm", 0});
    enable_mode = index_of(word, (const char *[]){"active-high", "active-low", "pulsed", 0});
  } else if (sscanf(line, "hold %lf %lf", &x, &y) == 2) {
    hold(x, y);
  } else if (strcmp(line, "let-go\n") == 0) {
    grip = HELD_UNTIL_ENABLED;
  } else if (sscanf(line, "push %lf", &x) == 1) {
    speed[POLE] += x;
  } else if (sscanf(line, "switch %d", &a) == 1) {
    switch_open = a;
  } else if (sscanf(line, "watch %lf", &x) == 1) {
    watch(x);
  } else if (sscanf(line, "signal %d %d", &a, &b) == 2) {
    send_signal(a, b);
  } else {
    fail(line);
  }
  puts("done");
}

int main(void) {
  header = open("/dev/pi-header", O_RDWR);
  if (header < 0) fail("cannot open /dev/pi-header");
  puts("done");
  for (char line[128];; step()) {
    int waiting = 0;
    ioctl(STDIN_FILENO, FIONREAD, &waiting);
    if (waiting > 0 && fgets(line, sizeof line, stdin)) obey(line);
  }
}
