version: 1
logins:
  lab/base: $7$101$bSAVGM0a+4r2AxTz$ZNveB6Uy4agYDCrB+DbHpa1fbQ+7HOX76bglhTu9LAvKwI0utF/kLGV5Xpz/hNCo24CH1fRgQq49wyWVpgeawg==
  lab/operator: $7$101$4H6gvuN4u843zkzO$0ujp3n1/dOVAtpwjLCWWdOQ26rcUIJoK+py1hbNcNRCxvkhek6RmQuxKkpqHhFaX5O8hj/rsU88YeogCYm6FpQ==
  lab/rigs: $7$101$VU8WgbOzWqDSb/Xl$9j5AkhCIGYJG9NjIZ5oIDFcj77NjxOnXpGbHsNEEE922A7XBcXIu3cS8jSH4Y9C3z6R5n1nhxfUZtcu6gJdc2Q==
software_plants:
  lab: [p0, p1, p2, p3, p4, p5, p6, p7, p8, p9, p10, p11]
