package dev.upright.security;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PasswordsTest {
  /** In the form of Mosquitto 2.1, with 64 bytes of salt. Python's hashlib derived it. */
  private static final String LONG_SALT =
      "$7$1000$AAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwdHh8gISIjJCUmJygpKissLS4vMDEyMzQ1Njc4OTo7PD0+Pw=="
          + "$53KiEygVzVVEVUVTe4h79yMtYp0OxxoKFip82vf7OCrEbcm4/E88oGkCyN0NhQ7fLOSBIpiITuELG/0ldDPFMQ==";

  @Test
  void aHashWithALongSaltIsRead() {
    assertThat(Passwords.isHash(LONG_SALT)).isTrue();
    assertThat(Passwords.matches("correct horse", LONG_SALT)).isTrue();
    assertThat(Passwords.matches("wrong horse", LONG_SALT)).isFalse();
    assertThat(Passwords.isHash(LONG_SALT.replace("AAEC", ""))).isFalse();
  }
}
