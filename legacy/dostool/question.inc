/* DOS asks "Abort, Retry, Fail?" on whatever screen there is, and a game's may show nothing. */
#define CRITICAL_ERROR 0x24
#define VIDEO          0x10
#define GET_VIDEO_MODE 0x0f00
#define TEXT_MODE      3

/* A program that is started next inherits the handler. */
watch_for_question:
    pusha
    push %ds
    push %es
    push %cs
    pop %ds
    dos DOS_GET_VECTOR, CRITICAL_ERROR
    mov %bx, ask_the_user
    mov %es, ask_the_user + 2
    mov $before_question, %dx
    dos DOS_SET_VECTOR, CRITICAL_ERROR
    pop %es
    pop %ds
    popa
    ret

before_question:
    pusha
    push %ds
    mov $GET_VIDEO_MODE, %ax
    int $VIDEO
    cmp $TEXT_MODE, %al
    jbe 1f
    mov $TEXT_MODE, %ax
    int $VIDEO
1:  and $0xff, %di                      /* the cause: 0 is a write-protected disk */
    jnz 2f
    push %cs
    pop %ds
    mov $protected, %dx
    dos DOS_PRINT
2:  pop %ds
    popa
    ljmp *%cs:ask_the_user

ask_the_user:   .long 0
protected:      .ascii "\r\ndownshift: a write was refused. Make the stick with --set writable=yes\r\n$"
