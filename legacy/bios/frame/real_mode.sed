# Applied to what gcc makes of the BIOS's C, before it is assembled.

# FS and GS stay the caller's: loading one would lose a base that it brought from protected mode.
# gcc knows no other far address space, so its FS stands for ES, which is 0 while C runs.
s/%fs:/%es:/g
/^\s*(rep\s|(stos|scas|movs|cmps)[bwl]$)|%gs:/ s/.*/.error "this would use ES or GS"/

# The same effect in fewer bytes: a return address is below 64 KiB, and so is the stack.
s/^\tcall\t(\w[^*]*)$/\tpushw\t%es\n\tcallw\t\1/
s/^\t(add|sub)l\t(\$-?[0-9]+), %esp$/\t\1w\t\2, %sp/
