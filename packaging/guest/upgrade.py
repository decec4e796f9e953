"""An upgrade from release 0.1, with a sensor that was set up by hand and is running."""

from builder import AS_SERVICE, CREDENTIALS, await_log, expect, install, poses
from first_run import REVERSED_IP02
from machine import Guest

BOOT_SETTINGS = (
    "dtparam=spi=on",
    "dtparam=strict_gpiod",
    "dtoverlay=pwm-2chan,pin=12,func=4,pin2=13,func2=4",
)
MOTOR_CALIBRATION = "{version: 1, sign: -1, dead_band_right: 0.02, dead_band_left: 0.02}"
STORED = "find /etc/upright /var/lib/upright -name '*.yaml' -o -name '*.pem' | sort | xargs md5sum"


def run(guest: Guest) -> None:
    with guest.booted() as pi:
        install(pi, "/released")
        pi.run(f"printf '%s\\n' {' '.join(BOOT_SETTINGS)} >>/boot/firmware/config.txt")
        request = "--scenario /etc/upright/base.yaml --host base.local localhost"
        pi.run(f"{AS_SERVICE} upright-base credentials --out {CREDENTIALS} {request}")
        for node in ("sensor", "actuator"):
            login = f"{CREDENTIALS}/logins/lab/rig.{node}.yaml"
            pi.run(f"install -o upright -m 600 {login} /etc/upright/{node}-login.yaml")
            pi.run(f"sed -i s/base.local/localhost/ /etc/upright/{node}.yaml")
        pi.run("echo 'alarms: true' >>/etc/upright/base.yaml")
        pi.run(f"echo '{MOTOR_CALIBRATION}' >/var/lib/upright/actuator-calibration.yaml")
    with guest.booted() as pi:
        REVERSED_IP02.plug_into(pi)
        pi.run(f"{AS_SERVICE} upright-sensor calibrate", poses(pi))
        pi.run("systemctl enable --now upright-base upright-sensor")
        running = "systemctl show --value -p MainPID upright-sensor"
        stored, process = pi.run(STORED), pi.run(running)

        install(pi, "/new")

        expect(pi.run(STORED) == stored, "settings, calibrations and logins stay as they were")
        expect(pi.run(running) != process, "the running service is restarted")
        await_log(pi, "sensor", ": ready")
        pi.run("systemctl stop upright-sensor")
        for node in ("sensor", "actuator"):
            said = pi.run(f"{AS_SERVICE} upright-{node} check")
            expect("calibration: present" in said, f"the new {node}'s check passes on them", said)
        expect("outputs after a crash: released" in said, "check reads a Pi 4's strict_gpiod", said)
        java = "JAVA_HOME=/usr/lib/jvm/32-bit"
        said = pi.run(f"{AS_SERVICE} env {java} upright-sensor run", status=1)
        expect("install the 64-bit" in said, "a 32-bit Java refuses SPI, with the cure", said)
