_strtool() {
    local i cur prev opts cmd
    COMPREPLY=()
    if [[ "${BASH_VERSINFO[0]}" -ge 4 ]]; then
        cur="$2"
    else
        cur="${COMP_WORDS[COMP_CWORD]}"
    fi
    prev="$3"
    cmd=""
    opts=""
    local hidden='-*'
    [[ ${cur} == -* ]] && hidden=''

    for i in "${COMP_WORDS[@]:0:COMP_CWORD}"
    do
        case "${cmd},${i}" in
            ",$1")
                cmd="strtool"
                ;;
            strtool,completions)
                cmd="strtool__subcmd__completions"
                ;;
            strtool,compress)
                cmd="strtool__subcmd__compress"
                ;;
            strtool,cyk)
                cmd="strtool__subcmd__cyk"
                ;;
            strtool,decompress)
                cmd="strtool__subcmd__decompress"
                ;;
            strtool,editdist)
                cmd="strtool__subcmd__editdist"
                ;;
            strtool,help)
                cmd="strtool__subcmd__help"
                ;;
            strtool,lcs)
                cmd="strtool__subcmd__lcs"
                ;;
            strtool,man)
                cmd="strtool__subcmd__man"
                ;;
            strtool,search)
                cmd="strtool__subcmd__search"
                ;;
            strtool,trie)
                cmd="strtool__subcmd__trie"
                ;;
            strtool__subcmd__help,completions)
                cmd="strtool__subcmd__help__subcmd__completions"
                ;;
            strtool__subcmd__help,compress)
                cmd="strtool__subcmd__help__subcmd__compress"
                ;;
            strtool__subcmd__help,cyk)
                cmd="strtool__subcmd__help__subcmd__cyk"
                ;;
            strtool__subcmd__help,decompress)
                cmd="strtool__subcmd__help__subcmd__decompress"
                ;;
            strtool__subcmd__help,editdist)
                cmd="strtool__subcmd__help__subcmd__editdist"
                ;;
            strtool__subcmd__help,help)
                cmd="strtool__subcmd__help__subcmd__help"
                ;;
            strtool__subcmd__help,lcs)
                cmd="strtool__subcmd__help__subcmd__lcs"
                ;;
            strtool__subcmd__help,man)
                cmd="strtool__subcmd__help__subcmd__man"
                ;;
            strtool__subcmd__help,search)
                cmd="strtool__subcmd__help__subcmd__search"
                ;;
            strtool__subcmd__help,trie)
                cmd="strtool__subcmd__help__subcmd__trie"
                ;;
            strtool__subcmd__trie,add)
                cmd="strtool__subcmd__trie__subcmd__add"
                ;;
            strtool__subcmd__trie,build)
                cmd="strtool__subcmd__trie__subcmd__index"
                ;;
            strtool__subcmd__trie,check)
                cmd="strtool__subcmd__trie__subcmd__check"
                ;;
            strtool__subcmd__trie,find)
                cmd="strtool__subcmd__trie__subcmd__find"
                ;;
            strtool__subcmd__trie,fuzzy)
                cmd="strtool__subcmd__trie__subcmd__fuzzy"
                ;;
            strtool__subcmd__trie,get)
                cmd="strtool__subcmd__trie__subcmd__get"
                ;;
            strtool__subcmd__trie,help)
                cmd="strtool__subcmd__trie__subcmd__help"
                ;;
            strtool__subcmd__trie,index)
                cmd="strtool__subcmd__trie__subcmd__index"
                ;;
            strtool__subcmd__trie,info)
                cmd="strtool__subcmd__trie__subcmd__info"
                ;;
            strtool__subcmd__trie,list)
                cmd="strtool__subcmd__trie__subcmd__list"
                ;;
            strtool__subcmd__trie,longest)
                cmd="strtool__subcmd__trie__subcmd__longest"
                ;;
            strtool__subcmd__trie,prefix)
                cmd="strtool__subcmd__trie__subcmd__prefix"
                ;;
            strtool__subcmd__trie,remove)
                cmd="strtool__subcmd__trie__subcmd__remove"
                ;;
            strtool__subcmd__trie,update)
                cmd="strtool__subcmd__trie__subcmd__update"
                ;;
            strtool__subcmd__trie__subcmd__help,add)
                cmd="strtool__subcmd__trie__subcmd__help__subcmd__add"
                ;;
            strtool__subcmd__trie__subcmd__help,check)
                cmd="strtool__subcmd__trie__subcmd__help__subcmd__check"
                ;;
            strtool__subcmd__trie__subcmd__help,find)
                cmd="strtool__subcmd__trie__subcmd__help__subcmd__find"
                ;;
            strtool__subcmd__trie__subcmd__help,fuzzy)
                cmd="strtool__subcmd__trie__subcmd__help__subcmd__fuzzy"
                ;;
            strtool__subcmd__trie__subcmd__help,get)
                cmd="strtool__subcmd__trie__subcmd__help__subcmd__get"
                ;;
            strtool__subcmd__trie__subcmd__help,help)
                cmd="strtool__subcmd__trie__subcmd__help__subcmd__help"
                ;;
            strtool__subcmd__trie__subcmd__help,index)
                cmd="strtool__subcmd__trie__subcmd__help__subcmd__index"
                ;;
            strtool__subcmd__trie__subcmd__help,info)
                cmd="strtool__subcmd__trie__subcmd__help__subcmd__info"
                ;;
            strtool__subcmd__trie__subcmd__help,list)
                cmd="strtool__subcmd__trie__subcmd__help__subcmd__list"
                ;;
            strtool__subcmd__trie__subcmd__help,longest)
                cmd="strtool__subcmd__trie__subcmd__help__subcmd__longest"
                ;;
            strtool__subcmd__trie__subcmd__help,prefix)
                cmd="strtool__subcmd__trie__subcmd__help__subcmd__prefix"
                ;;
            strtool__subcmd__trie__subcmd__help,remove)
                cmd="strtool__subcmd__trie__subcmd__help__subcmd__remove"
                ;;
            strtool__subcmd__trie__subcmd__help,update)
                cmd="strtool__subcmd__trie__subcmd__help__subcmd__update"
                ;;
            *)
                ;;
        esac
    done

    case "${cmd}" in
        strtool)
            opts="-j -h -V --threads --color --memory --help --version compress decompress search editdist lcs cyk trie completions man help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 1 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --threads)
                    COMPREPLY=()
                    return 0
                    ;;
                -j)
                    COMPREPLY=()
                    return 0
                    ;;
                --color)
                    COMPREPLY=($(compgen -W "auto always never" -- "${cur}"))
                    return 0
                    ;;
                --memory)
                    COMPREPLY=()
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__completions)
            opts="-j -h --threads --color --memory --help bash zsh fish powershell"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --threads)
                    COMPREPLY=()
                    return 0
                    ;;
                -j)
                    COMPREPLY=()
                    return 0
                    ;;
                --color)
                    COMPREPLY=($(compgen -W "auto always never" -- "${cur}"))
                    return 0
                    ;;
                --memory)
                    COMPREPLY=()
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__compress)
            opts="-j -0 -1 -2 -3 -4 -5 -6 -7 -8 -9 -d -c -o -f -k -r -t -l -q -v -T -n -g -h --threads --color --memory --level --fast --best --format --index --long --decompress --stdout --output --force --keep --rm --recursive --test --list --quiet --verbose --json --no-name --explain --dot --project --gitignore --hidden --glob --type-not --type-list --max-depth --max-filesize --type --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --threads)
                    COMPREPLY=()
                    return 0
                    ;;
                -j)
                    COMPREPLY=()
                    return 0
                    ;;
                --color)
                    COMPREPLY=($(compgen -W "auto always never" -- "${cur}"))
                    return 0
                    ;;
                --memory)
                    COMPREPLY=()
                    return 0
                    ;;
                --level)
                    COMPREPLY=()
                    return 0
                    ;;
                --format)
                    COMPREPLY=($(compgen -W "huf gzip zstd xz zip" -- "${cur}"))
                    return 0
                    ;;
                --long)
                    COMPREPLY=()
                    return 0
                    ;;
                --output)
                    local oldifs
                    if [ -n "${IFS+x}" ]; then
                        oldifs="$IFS"
                    fi
                    IFS=$'\n'
                    COMPREPLY=()
                    if [ -n "${oldifs+x}" ]; then
                        IFS="$oldifs"
                    fi
                    if [[ "${BASH_VERSINFO[0]}" -ge 4 ]]; then
                        compopt -o filenames
                    fi
                    return 0
                    ;;
                -o)
                    local oldifs
                    if [ -n "${IFS+x}" ]; then
                        oldifs="$IFS"
                    fi
                    IFS=$'\n'
                    COMPREPLY=()
                    if [ -n "${oldifs+x}" ]; then
                        IFS="$oldifs"
                    fi
                    if [[ "${BASH_VERSINFO[0]}" -ge 4 ]]; then
                        compopt -o filenames
                    fi
                    return 0
                    ;;
                -T)
                    COMPREPLY=()
                    return 0
                    ;;
                --glob)
                    COMPREPLY=()
                    return 0
                    ;;
                -g)
                    COMPREPLY=()
                    return 0
                    ;;
                --type-not)
                    COMPREPLY=()
                    return 0
                    ;;
                --max-depth)
                    COMPREPLY=()
                    return 0
                    ;;
                --max-filesize)
                    COMPREPLY=()
                    return 0
                    ;;
                --type)
                    COMPREPLY=()
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__cyk)
            opts="-f -v -i -j -h --files --tree --trees --count --best --filter --invert-match --extract --field --compact --explain --pretty --dot --json --check --cnf --generate --seed --ambiguous --max-length --with --start --notation --tokens --skip --ignore-case --general --threads --color --memory --encoding --raw --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --trees)
                    COMPREPLY=()
                    return 0
                    ;;
                --extract)
                    COMPREPLY=()
                    return 0
                    ;;
                --field)
                    COMPREPLY=()
                    return 0
                    ;;
                --generate)
                    COMPREPLY=()
                    return 0
                    ;;
                --seed)
                    COMPREPLY=()
                    return 0
                    ;;
                --max-length)
                    COMPREPLY=()
                    return 0
                    ;;
                --with)
                    COMPREPLY=()
                    return 0
                    ;;
                --start)
                    COMPREPLY=()
                    return 0
                    ;;
                --notation)
                    COMPREPLY=($(compgen -W "arrow bnf ebnf abnf gbnf iso antlr lark" -- "${cur}"))
                    return 0
                    ;;
                --tokens)
                    COMPREPLY=($(compgen -W "word char byte lex" -- "${cur}"))
                    return 0
                    ;;
                --skip)
                    COMPREPLY=()
                    return 0
                    ;;
                --threads)
                    COMPREPLY=()
                    return 0
                    ;;
                -j)
                    COMPREPLY=()
                    return 0
                    ;;
                --color)
                    COMPREPLY=($(compgen -W "auto always never" -- "${cur}"))
                    return 0
                    ;;
                --memory)
                    COMPREPLY=()
                    return 0
                    ;;
                --encoding)
                    COMPREPLY=()
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__decompress)
            opts="-j -c -o -f -k -r -t -l -q -v -T -n -x -d -g -h --threads --color --memory --stdout --output --force --keep --rm --recursive --test --list --quiet --verbose --json --no-name --extract --range --decompress --project --gitignore --hidden --glob --type-not --type-list --max-depth --max-filesize --type --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --threads)
                    COMPREPLY=()
                    return 0
                    ;;
                -j)
                    COMPREPLY=()
                    return 0
                    ;;
                --color)
                    COMPREPLY=($(compgen -W "auto always never" -- "${cur}"))
                    return 0
                    ;;
                --memory)
                    COMPREPLY=()
                    return 0
                    ;;
                --output)
                    local oldifs
                    if [ -n "${IFS+x}" ]; then
                        oldifs="$IFS"
                    fi
                    IFS=$'\n'
                    COMPREPLY=()
                    if [ -n "${oldifs+x}" ]; then
                        IFS="$oldifs"
                    fi
                    if [[ "${BASH_VERSINFO[0]}" -ge 4 ]]; then
                        compopt -o filenames
                    fi
                    return 0
                    ;;
                -o)
                    local oldifs
                    if [ -n "${IFS+x}" ]; then
                        oldifs="$IFS"
                    fi
                    IFS=$'\n'
                    COMPREPLY=()
                    if [ -n "${oldifs+x}" ]; then
                        IFS="$oldifs"
                    fi
                    if [[ "${BASH_VERSINFO[0]}" -ge 4 ]]; then
                        compopt -o filenames
                    fi
                    return 0
                    ;;
                -T)
                    COMPREPLY=()
                    return 0
                    ;;
                --range)
                    COMPREPLY=()
                    return 0
                    ;;
                --glob)
                    COMPREPLY=()
                    return 0
                    ;;
                -g)
                    COMPREPLY=()
                    return 0
                    ;;
                --type-not)
                    COMPREPLY=()
                    return 0
                    ;;
                --max-depth)
                    COMPREPLY=()
                    return 0
                    ;;
                --max-filesize)
                    COMPREPLY=()
                    return 0
                    ;;
                --type)
                    COMPREPLY=()
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__editdist)
            opts="-f -i -k -j -h --files --unit --ignore-case --normalize --fasta --strip --sort-words --metric --costs --max --min-similarity --similarity --rate --script --align --diff --explain --json --join --pairs --nearest --top --uniq --clusters --one-to-one --min-margin --same --ids --quote-formulas --total --column --header --separator --quote --sheet --comment --threads --color --memory --encoding --raw --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --unit)
                    COMPREPLY=($(compgen -W "char byte grapheme word line token" -- "${cur}"))
                    return 0
                    ;;
                --strip)
                    COMPREPLY=($(compgen -W "accents punctuation spaces ends" -- "${cur}"))
                    return 0
                    ;;
                --metric)
                    COMPREPLY=($(compgen -W "levenshtein indel osa damerau hamming jaro jaro-winkler tfidf" -- "${cur}"))
                    return 0
                    ;;
                --costs)
                    COMPREPLY=()
                    return 0
                    ;;
                --max)
                    COMPREPLY=()
                    return 0
                    ;;
                -k)
                    COMPREPLY=()
                    return 0
                    ;;
                --min-similarity)
                    COMPREPLY=()
                    return 0
                    ;;
                --pairs)
                    COMPREPLY=()
                    return 0
                    ;;
                --nearest)
                    COMPREPLY=()
                    return 0
                    ;;
                --top)
                    COMPREPLY=()
                    return 0
                    ;;
                --min-margin)
                    COMPREPLY=()
                    return 0
                    ;;
                --same)
                    COMPREPLY=()
                    return 0
                    ;;
                --column)
                    COMPREPLY=()
                    return 0
                    ;;
                --separator)
                    COMPREPLY=()
                    return 0
                    ;;
                --quote)
                    COMPREPLY=()
                    return 0
                    ;;
                --sheet)
                    COMPREPLY=()
                    return 0
                    ;;
                --comment)
                    COMPREPLY=()
                    return 0
                    ;;
                --threads)
                    COMPREPLY=()
                    return 0
                    ;;
                -j)
                    COMPREPLY=()
                    return 0
                    ;;
                --color)
                    COMPREPLY=($(compgen -W "auto always never" -- "${cur}"))
                    return 0
                    ;;
                --memory)
                    COMPREPLY=()
                    return 0
                    ;;
                --encoding)
                    COMPREPLY=()
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__help)
            opts="compress decompress search editdist lcs cyk trie completions man help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__help__subcmd__completions)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__help__subcmd__compress)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__help__subcmd__cyk)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__help__subcmd__decompress)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__help__subcmd__editdist)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__help__subcmd__help)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__help__subcmd__lcs)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__help__subcmd__man)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__help__subcmd__search)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__help__subcmd__trie)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__lcs)
            opts="-f -i -g -t -j -h --files --unit --ignore-case --normalize --fasta --all --min-length --subsequence --both-strands --copies --max-files --base --length --positions --passages --explain --json --project --gitignore --hidden --glob --type --type-not --type-list --max-depth --max-filesize --threads --color --memory --encoding --raw --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --unit)
                    COMPREPLY=($(compgen -W "char byte grapheme word line token" -- "${cur}"))
                    return 0
                    ;;
                --min-length)
                    COMPREPLY=()
                    return 0
                    ;;
                --max-files)
                    COMPREPLY=()
                    return 0
                    ;;
                --base)
                    COMPREPLY=()
                    return 0
                    ;;
                --glob)
                    COMPREPLY=()
                    return 0
                    ;;
                -g)
                    COMPREPLY=()
                    return 0
                    ;;
                --type)
                    COMPREPLY=()
                    return 0
                    ;;
                -t)
                    COMPREPLY=()
                    return 0
                    ;;
                --type-not)
                    COMPREPLY=()
                    return 0
                    ;;
                --max-depth)
                    COMPREPLY=()
                    return 0
                    ;;
                --max-filesize)
                    COMPREPLY=()
                    return 0
                    ;;
                --threads)
                    COMPREPLY=()
                    return 0
                    ;;
                -j)
                    COMPREPLY=()
                    return 0
                    ;;
                --color)
                    COMPREPLY=($(compgen -W "auto always never" -- "${cur}"))
                    return 0
                    ;;
                --memory)
                    COMPREPLY=()
                    return 0
                    ;;
                --encoding)
                    COMPREPLY=()
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__man)
            opts="-j -h --threads --color --memory --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --threads)
                    COMPREPLY=()
                    return 0
                    ;;
                -j)
                    COMPREPLY=()
                    return 0
                    ;;
                --color)
                    COMPREPLY=($(compgen -W "auto always never" -- "${cur}"))
                    return 0
                    ;;
                --memory)
                    COMPREPLY=()
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__search)
            opts="-e -f -E -G -P -F -i -S -w -x -v -k -z -n -o -c -l -L -q -m -M -b -H -h -Z -T -s -C -A -B -r -R -d -D -a -I -U -g -t -j --regexp --file --extended-regexp --basic-regexp --perl-regexp --fixed-strings --and --not --ignore-case --smart-case --no-ignore-case --word-regexp --line-regexp --invert-match --multiline --record-start --whole-file --fasta --both-strands --max-errors --hex --algo --null-data --line-number --only-matching --count --files-with-matches --files-without-match --quiet --max-count --replace --diff --passthru --column --vimgrep --max-columns --heading --offsets --byte-offset --with-filename --no-filename --label --null --initial-tab --no-messages --line-buffered --json --explain --context --after-context --before-context --group-separator --no-group-separator --recursive --dereference-recursive --include --exclude --exclude-from --exclude-dir --files --archives --decompress --directories --devices --binary-files --text --mmap --no-mmap --binary --project --gitignore --hidden --glob --type --type-not --type-list --max-depth --max-filesize --usage --threads --color --memory --encoding --raw --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --regexp)
                    COMPREPLY=()
                    return 0
                    ;;
                -e)
                    COMPREPLY=()
                    return 0
                    ;;
                --file)
                    COMPREPLY=()
                    return 0
                    ;;
                -f)
                    COMPREPLY=()
                    return 0
                    ;;
                --and)
                    COMPREPLY=()
                    return 0
                    ;;
                --not)
                    COMPREPLY=()
                    return 0
                    ;;
                --record-start)
                    COMPREPLY=()
                    return 0
                    ;;
                --max-errors)
                    COMPREPLY=()
                    return 0
                    ;;
                -k)
                    COMPREPLY=()
                    return 0
                    ;;
                --algo)
                    COMPREPLY=($(compgen -W "auto kmp bm naive" -- "${cur}"))
                    return 0
                    ;;
                --max-count)
                    COMPREPLY=()
                    return 0
                    ;;
                -m)
                    COMPREPLY=()
                    return 0
                    ;;
                --replace)
                    COMPREPLY=()
                    return 0
                    ;;
                --max-columns)
                    COMPREPLY=()
                    return 0
                    ;;
                -M)
                    COMPREPLY=()
                    return 0
                    ;;
                --label)
                    COMPREPLY=()
                    return 0
                    ;;
                --context)
                    COMPREPLY=()
                    return 0
                    ;;
                -C)
                    COMPREPLY=()
                    return 0
                    ;;
                --after-context)
                    COMPREPLY=()
                    return 0
                    ;;
                -A)
                    COMPREPLY=()
                    return 0
                    ;;
                --before-context)
                    COMPREPLY=()
                    return 0
                    ;;
                -B)
                    COMPREPLY=()
                    return 0
                    ;;
                --group-separator)
                    COMPREPLY=()
                    return 0
                    ;;
                --include)
                    COMPREPLY=()
                    return 0
                    ;;
                --exclude)
                    COMPREPLY=()
                    return 0
                    ;;
                --exclude-from)
                    local oldifs
                    if [ -n "${IFS+x}" ]; then
                        oldifs="$IFS"
                    fi
                    IFS=$'\n'
                    COMPREPLY=()
                    if [ -n "${oldifs+x}" ]; then
                        IFS="$oldifs"
                    fi
                    if [[ "${BASH_VERSINFO[0]}" -ge 4 ]]; then
                        compopt -o filenames
                    fi
                    return 0
                    ;;
                --exclude-dir)
                    COMPREPLY=()
                    return 0
                    ;;
                --directories)
                    COMPREPLY=($(compgen -W "read skip recurse" -- "${cur}"))
                    return 0
                    ;;
                -d)
                    COMPREPLY=($(compgen -W "read skip recurse" -- "${cur}"))
                    return 0
                    ;;
                --devices)
                    COMPREPLY=($(compgen -W "read skip" -- "${cur}"))
                    return 0
                    ;;
                -D)
                    COMPREPLY=($(compgen -W "read skip" -- "${cur}"))
                    return 0
                    ;;
                --binary-files)
                    COMPREPLY=($(compgen -W "binary text without-match" -- "${cur}"))
                    return 0
                    ;;
                --glob)
                    COMPREPLY=()
                    return 0
                    ;;
                -g)
                    COMPREPLY=()
                    return 0
                    ;;
                --type)
                    COMPREPLY=()
                    return 0
                    ;;
                -t)
                    COMPREPLY=()
                    return 0
                    ;;
                --type-not)
                    COMPREPLY=()
                    return 0
                    ;;
                --max-depth)
                    COMPREPLY=()
                    return 0
                    ;;
                --max-filesize)
                    COMPREPLY=()
                    return 0
                    ;;
                --threads)
                    COMPREPLY=()
                    return 0
                    ;;
                -j)
                    COMPREPLY=()
                    return 0
                    ;;
                --color)
                    COMPREPLY=($(compgen -W "auto always never" -- "${cur}"))
                    return 0
                    ;;
                --memory)
                    COMPREPLY=()
                    return 0
                    ;;
                --encoding)
                    COMPREPLY=()
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie)
            opts="-j -h --threads --color --memory --encoding --raw --help index build get prefix longest fuzzy find add remove update list info check help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --threads)
                    COMPREPLY=()
                    return 0
                    ;;
                -j)
                    COMPREPLY=()
                    return 0
                    ;;
                --color)
                    COMPREPLY=($(compgen -W "auto always never" -- "${cur}"))
                    return 0
                    ;;
                --memory)
                    COMPREPLY=()
                    return 0
                    ;;
                --encoding)
                    COMPREPLY=()
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie__subcmd__add)
            opts="-j -h --column --header --separator --quote --sheet --comment --threads --color --memory --encoding --raw --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --column)
                    COMPREPLY=()
                    return 0
                    ;;
                --separator)
                    COMPREPLY=()
                    return 0
                    ;;
                --quote)
                    COMPREPLY=()
                    return 0
                    ;;
                --sheet)
                    COMPREPLY=()
                    return 0
                    ;;
                --comment)
                    COMPREPLY=()
                    return 0
                    ;;
                --threads)
                    COMPREPLY=()
                    return 0
                    ;;
                -j)
                    COMPREPLY=()
                    return 0
                    ;;
                --color)
                    COMPREPLY=($(compgen -W "auto always never" -- "${cur}"))
                    return 0
                    ;;
                --memory)
                    COMPREPLY=()
                    return 0
                    ;;
                --encoding)
                    COMPREPLY=()
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie__subcmd__check)
            opts="-j -h --json --threads --color --memory --encoding --raw --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --threads)
                    COMPREPLY=()
                    return 0
                    ;;
                -j)
                    COMPREPLY=()
                    return 0
                    ;;
                --color)
                    COMPREPLY=($(compgen -W "auto always never" -- "${cur}"))
                    return 0
                    ;;
                --memory)
                    COMPREPLY=()
                    return 0
                    ;;
                --encoding)
                    COMPREPLY=()
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie__subcmd__find)
            opts="-c -a -j -h --json --offsets --count --text --threads --color --memory --encoding --raw --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --threads)
                    COMPREPLY=()
                    return 0
                    ;;
                -j)
                    COMPREPLY=()
                    return 0
                    ;;
                --color)
                    COMPREPLY=($(compgen -W "auto always never" -- "${cur}"))
                    return 0
                    ;;
                --memory)
                    COMPREPLY=()
                    return 0
                    ;;
                --encoding)
                    COMPREPLY=()
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie__subcmd__fuzzy)
            opts="-k -j -h --json --max-errors --typos --swaps --top --threads --color --memory --encoding --raw --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --max-errors)
                    COMPREPLY=()
                    return 0
                    ;;
                -k)
                    COMPREPLY=()
                    return 0
                    ;;
                --top)
                    COMPREPLY=()
                    return 0
                    ;;
                --threads)
                    COMPREPLY=()
                    return 0
                    ;;
                -j)
                    COMPREPLY=()
                    return 0
                    ;;
                --color)
                    COMPREPLY=($(compgen -W "auto always never" -- "${cur}"))
                    return 0
                    ;;
                --memory)
                    COMPREPLY=()
                    return 0
                    ;;
                --encoding)
                    COMPREPLY=()
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie__subcmd__get)
            opts="-v -j -h --json --invert --explain --threads --color --memory --encoding --raw --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --threads)
                    COMPREPLY=()
                    return 0
                    ;;
                -j)
                    COMPREPLY=()
                    return 0
                    ;;
                --color)
                    COMPREPLY=($(compgen -W "auto always never" -- "${cur}"))
                    return 0
                    ;;
                --memory)
                    COMPREPLY=()
                    return 0
                    ;;
                --encoding)
                    COMPREPLY=()
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie__subcmd__help)
            opts="index get prefix longest fuzzy find add remove update list info check help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie__subcmd__help__subcmd__add)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie__subcmd__help__subcmd__check)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie__subcmd__help__subcmd__find)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie__subcmd__help__subcmd__fuzzy)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie__subcmd__help__subcmd__get)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie__subcmd__help__subcmd__help)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie__subcmd__help__subcmd__index)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie__subcmd__help__subcmd__info)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie__subcmd__help__subcmd__list)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie__subcmd__help__subcmd__longest)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie__subcmd__help__subcmd__prefix)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie__subcmd__help__subcmd__remove)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie__subcmd__help__subcmd__update)
            opts=""
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 4 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie__subcmd__index)
            opts="-o -f -i -g -t -j -h --output --force --words --suffixes --ignore-case --decompress --column --header --separator --quote --sheet --comment --project --gitignore --hidden --glob --type --type-not --type-list --max-depth --max-filesize --threads --color --memory --encoding --raw --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --output)
                    local oldifs
                    if [ -n "${IFS+x}" ]; then
                        oldifs="$IFS"
                    fi
                    IFS=$'\n'
                    COMPREPLY=()
                    if [ -n "${oldifs+x}" ]; then
                        IFS="$oldifs"
                    fi
                    if [[ "${BASH_VERSINFO[0]}" -ge 4 ]]; then
                        compopt -o filenames
                    fi
                    return 0
                    ;;
                -o)
                    local oldifs
                    if [ -n "${IFS+x}" ]; then
                        oldifs="$IFS"
                    fi
                    IFS=$'\n'
                    COMPREPLY=()
                    if [ -n "${oldifs+x}" ]; then
                        IFS="$oldifs"
                    fi
                    if [[ "${BASH_VERSINFO[0]}" -ge 4 ]]; then
                        compopt -o filenames
                    fi
                    return 0
                    ;;
                --column)
                    COMPREPLY=()
                    return 0
                    ;;
                --separator)
                    COMPREPLY=()
                    return 0
                    ;;
                --quote)
                    COMPREPLY=()
                    return 0
                    ;;
                --sheet)
                    COMPREPLY=()
                    return 0
                    ;;
                --comment)
                    COMPREPLY=()
                    return 0
                    ;;
                --glob)
                    COMPREPLY=()
                    return 0
                    ;;
                -g)
                    COMPREPLY=()
                    return 0
                    ;;
                --type)
                    COMPREPLY=()
                    return 0
                    ;;
                -t)
                    COMPREPLY=()
                    return 0
                    ;;
                --type-not)
                    COMPREPLY=()
                    return 0
                    ;;
                --max-depth)
                    COMPREPLY=()
                    return 0
                    ;;
                --max-filesize)
                    COMPREPLY=()
                    return 0
                    ;;
                --threads)
                    COMPREPLY=()
                    return 0
                    ;;
                -j)
                    COMPREPLY=()
                    return 0
                    ;;
                --color)
                    COMPREPLY=($(compgen -W "auto always never" -- "${cur}"))
                    return 0
                    ;;
                --memory)
                    COMPREPLY=()
                    return 0
                    ;;
                --encoding)
                    COMPREPLY=()
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie__subcmd__info)
            opts="-j -h --json --threads --color --memory --encoding --raw --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --threads)
                    COMPREPLY=()
                    return 0
                    ;;
                -j)
                    COMPREPLY=()
                    return 0
                    ;;
                --color)
                    COMPREPLY=($(compgen -W "auto always never" -- "${cur}"))
                    return 0
                    ;;
                --memory)
                    COMPREPLY=()
                    return 0
                    ;;
                --encoding)
                    COMPREPLY=()
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie__subcmd__list)
            opts="-j -h --json --explain --dot --threads --color --memory --encoding --raw --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --threads)
                    COMPREPLY=()
                    return 0
                    ;;
                -j)
                    COMPREPLY=()
                    return 0
                    ;;
                --color)
                    COMPREPLY=($(compgen -W "auto always never" -- "${cur}"))
                    return 0
                    ;;
                --memory)
                    COMPREPLY=()
                    return 0
                    ;;
                --encoding)
                    COMPREPLY=()
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie__subcmd__longest)
            opts="-j -h --json --threads --color --memory --encoding --raw --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --threads)
                    COMPREPLY=()
                    return 0
                    ;;
                -j)
                    COMPREPLY=()
                    return 0
                    ;;
                --color)
                    COMPREPLY=($(compgen -W "auto always never" -- "${cur}"))
                    return 0
                    ;;
                --memory)
                    COMPREPLY=()
                    return 0
                    ;;
                --encoding)
                    COMPREPLY=()
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie__subcmd__prefix)
            opts="-c -m -k -j -h --json --count --max-count --top --max-errors --swaps --explain --dot --threads --color --memory --encoding --raw --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --max-count)
                    COMPREPLY=()
                    return 0
                    ;;
                -m)
                    COMPREPLY=()
                    return 0
                    ;;
                --top)
                    COMPREPLY=()
                    return 0
                    ;;
                --max-errors)
                    COMPREPLY=()
                    return 0
                    ;;
                -k)
                    COMPREPLY=()
                    return 0
                    ;;
                --threads)
                    COMPREPLY=()
                    return 0
                    ;;
                -j)
                    COMPREPLY=()
                    return 0
                    ;;
                --color)
                    COMPREPLY=($(compgen -W "auto always never" -- "${cur}"))
                    return 0
                    ;;
                --memory)
                    COMPREPLY=()
                    return 0
                    ;;
                --encoding)
                    COMPREPLY=()
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie__subcmd__remove)
            opts="-j -h --column --header --separator --quote --sheet --comment --threads --color --memory --encoding --raw --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --column)
                    COMPREPLY=()
                    return 0
                    ;;
                --separator)
                    COMPREPLY=()
                    return 0
                    ;;
                --quote)
                    COMPREPLY=()
                    return 0
                    ;;
                --sheet)
                    COMPREPLY=()
                    return 0
                    ;;
                --comment)
                    COMPREPLY=()
                    return 0
                    ;;
                --threads)
                    COMPREPLY=()
                    return 0
                    ;;
                -j)
                    COMPREPLY=()
                    return 0
                    ;;
                --color)
                    COMPREPLY=($(compgen -W "auto always never" -- "${cur}"))
                    return 0
                    ;;
                --memory)
                    COMPREPLY=()
                    return 0
                    ;;
                --encoding)
                    COMPREPLY=()
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
        strtool__subcmd__trie__subcmd__update)
            opts="-j -h --threads --color --memory --encoding --raw --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 3 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --threads)
                    COMPREPLY=()
                    return 0
                    ;;
                -j)
                    COMPREPLY=()
                    return 0
                    ;;
                --color)
                    COMPREPLY=($(compgen -W "auto always never" -- "${cur}"))
                    return 0
                    ;;
                --memory)
                    COMPREPLY=()
                    return 0
                    ;;
                --encoding)
                    COMPREPLY=()
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -X "${hidden}" -- "${cur}") )
            return 0
            ;;
    esac
}

if [[ "${BASH_VERSINFO[0]}" -eq 4 && "${BASH_VERSINFO[1]}" -ge 4 || "${BASH_VERSINFO[0]}" -gt 4 ]]; then
    complete -F _strtool -o nosort -o bashdefault -o default strtool
else
    complete -F _strtool -o bashdefault -o default strtool
fi
