/* The Sound Blaster 16, after Creative's "Sound Blaster Series Hardware Programming Guide". */
#pragma once

#define BLASTER_PORT  0x220
#define BLASTER_IRQ   5
#define BLASTER_DMA8  1
#define BLASTER_DMA16 5

/* Ports, from BLASTER_PORT. */
#define BLASTER_MIXER_INDEX 0x04
#define BLASTER_MIXER_DATA  0x05
#define BLASTER_RESET       0x06
#define BLASTER_READ        0x0a
#define BLASTER_WRITE       0x0c /* reads as the Write-Buffer Status */
#define BLASTER_READ_STATUS 0x0e /* a read also acknowledges the 8-bit interrupt */
#define BLASTER_ACK_16      0x0f

#define DSP_RESET_HELD  0x01
#define DSP_STATUS_FULL 0x80 /* in either status: that buffer holds a byte */
#define DSP_READY       0xaa /* the answer to a reset */

/* The commands that start a transfer on any DSP. "REF" begins with a reference byte. */
#define DSP_OUTPUT           0x14
#define DSP_OUTPUT_ALIAS     0x15 /* undocumented */
#define DSP_ADPCM2           0x16
#define DSP_ADPCM2_REF       0x17
#define DSP_OUTPUT_AUTO      0x1c
#define DSP_ADPCM2_AUTO      0x1f
#define DSP_INPUT            0x24
#define DSP_INPUT_AUTO       0x2c
#define DSP_ADPCM4           0x74
#define DSP_ADPCM4_REF       0x75
#define DSP_ADPCM3           0x76
#define DSP_ADPCM3_REF       0x77
#define DSP_ADPCM4_AUTO      0x7d
#define DSP_ADPCM3_AUTO      0x7f
#define DSP_SILENCE          0x80
#define DSP_FAST_OUTPUT_AUTO 0x90
#define DSP_FAST_OUTPUT      0x91
#define DSP_FAST_INPUT_AUTO  0x98
#define DSP_FAST_INPUT       0x99

/* Those of version 4. A mode byte follows, and then the samples less one, low byte first. */
#define DSP_TRANSFER_16    0xb0
#define DSP_TRANSFER_8     0xc0
#define DSP_TRANSFER_BITS  0x0f
#define DSP_TRANSFER_FIFO  0x02
#define DSP_TRANSFER_AUTO  0x04
#define DSP_TRANSFER_INPUT 0x08
#define DSP_MODE_SIGNED    0x10
#define DSP_MODE_STEREO    0x20

#define DSP_DIRECT_OUTPUT   0x10
#define DSP_DIRECT_INPUT    0x20
#define DSP_MIDI_UART_FIRST 0x34
#define DSP_MIDI_UART_LAST  0x37
#define DSP_MIDI_OUTPUT     0x38
#define DSP_TIME_CONSTANT   0x40 /* 256 less the microseconds of a sample */
#define DSP_OUTPUT_RATE     0x41 /* high byte first */
#define DSP_INPUT_RATE      0x42
#define DSP_BLOCK_SIZE      0x48
#define DSP_PAUSE_8         0xd0
#define DSP_SPEAKER_ON      0xd1
#define DSP_SPEAKER_OFF     0xd3
#define DSP_CONTINUE_8      0xd4
#define DSP_PAUSE_16        0xd5
#define DSP_CONTINUE_16     0xd6
#define DSP_SPEAKER_STATUS  0xd8
#define DSP_EXIT_AUTO_16    0xd9
#define DSP_EXIT_AUTO_8     0xda
#define DSP_VERSION         0xe1

/* The guide leaves these out, but drivers send them. The CSP is an optional signal processor. */
#define DSP_CSP_MODE      0x04
#define DSP_CSP_PARAMETER 0x05
#define DSP_CSP_VERSION   0x08
#define DSP_CSP_WRITE     0x0e
#define DSP_CSP_READ      0x0f
#define DSP_INVERT        0xe0
#define DSP_CHALLENGE     0xe2 /* answered by DMA */
#define DSP_COPYRIGHT     0xe3
#define DSP_WRITE_TEST    0xe4
#define DSP_READ_TEST     0xe8
#define DSP_INTERRUPT_8   0xf2
#define DSP_INTERRUPT_16  0xf3
#define DSP_READ_MEMORY   0xf9

/* The Pro's mixer, the CT1345. A volume has the left side in its high four bits. */
#define MIXER_RESET      0x00
#define MIXER_PRO_VOICE  0x04
#define MIXER_PRO_MIC    0x0a
#define MIXER_PRO_OUTPUT 0x0e
#define MIXER_PRO_MASTER 0x22
#define MIXER_PRO_MIDI   0x26
#define MIXER_PRO_CD     0x28
#define MIXER_PRO_LINE   0x2e

#define MIXER_PRO_STEREO 0x02 /* in MIXER_PRO_OUTPUT */

/* The CT1745. A volume is the high five bits, in steps of 2 dB; the right side's comes next. */
#define MIXER_MASTER          0x30
#define MIXER_VOICE           0x32
#define MIXER_MIDI            0x34
#define MIXER_CD              0x36
#define MIXER_LINE            0x38
#define MIXER_MIC             0x3a
#define MIXER_OUTPUT_SWITCHES 0x3c
#define MIXER_INPUT_SWITCHES  0x3d
#define MIXER_TREBLE          0x44
#define MIXER_BASS            0x46
#define MIXER_REGISTERS       0x48
#define MIXER_IRQ_SETUP       0x80
#define MIXER_DMA_SETUP       0x81
#define MIXER_IRQ_STATUS      0x82

#define MIXER_SETUP_IRQ5 0x02
#define MIXER_IRQ_8      0x01
#define MIXER_IRQ_16     0x02
