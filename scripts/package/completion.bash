# Bash completion for downshift. Options and their choices come from the command's own --help.

_downshift_settings() {
    case $1 in
    kind) echo auto com bootsector floppy disk cdrom multiboot linux ;;
    on_exit) echo wait poweroff reboot ;;
    serial) echo auto off ;;
    display) echo auto vga framebuffer none ;;
    firmware) echo auto exit keep ;;
    assist) echo auto yes no ;;
    rom) echo auto no ram ;;
    acpi | sound) echo auto no ;;
    cpus) echo auto all ;;
    clock) echo auto pit hpet apic ;;
    screen) echo auto ;;
    painter) echo auto first ;;
    rotate) echo 0 90 180 270 ;;
    writable | verbose) echo yes no ;;
    "") echo {payload,kind,args,initrd,module,on_exit,serial,display,firmware,assist,rom}= \
        {cpus,acpi,sound,clock,screen,painter,rotate,drive,writable,verbose,default,timeout}= ;;
    esac
}

_downshift() {
    local current=$2 previous=$3 words="" help word

    for word in "${COMP_WORDS[@]:0:COMP_CWORD}"; do
        [[ $word == -- ]] && return
    done
    # Bash makes a word of the = in KEY=VALUE.
    if ((COMP_CWORD == 1)); then
        words="image run cc inspect --help --version"
    elif [[ ${COMP_WORDS[COMP_CWORD]} == = ]]; then
        current=""
        words=$(_downshift_settings "$previous")
    elif [[ $previous == = ]]; then
        words=$(_downshift_settings "${COMP_WORDS[COMP_CWORD - 2]}")
    elif [[ $previous == --set ]]; then
        words=$(_downshift_settings "")
        compopt -o nospace 2>/dev/null
    elif [[ $current == -* || $previous == -* ]]; then
        help=$("${1/#\~/$HOME}" "${COMP_WORDS[1]}" --help 2>/dev/null | grep '^  -')
        if [[ $current == -* ]]; then
            words=$(grep -oP '(^  |, )\K--?[a-zA-Z][a-z-]*' <<<"$help")
        elif [[ $help =~ "  $previous {"([^\}]*) ]]; then
            words=${BASH_REMATCH[1]//,/ }
        fi
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _downshift downshift
