# Print an optspec for argparse to handle cmd's options that are independent of any subcommand.
function __fish_strtool_global_optspecs
    string join \n j/threads= color= memory= h/help V/version
end

function __fish_strtool_needs_command
    # Figure out if the current invocation already has a command.
    set -l cmd (commandline -opc)
    set -e cmd[1]
    argparse -s (__fish_strtool_global_optspecs) -- $cmd 2>/dev/null
    or return
    if set -q argv[1]
        # Also print the command, so this can be used to figure out what it is.
        echo $argv[1]
        return 1
    end
    return 0
end

function __fish_strtool_using_subcommand
    set -l cmd (__fish_strtool_needs_command)
    test -z "$cmd"
    and return 1
    contains -- $cmd[1] $argv
end

complete -c strtool -n "__fish_strtool_needs_command" -s j -l threads -d 'Use N threads [default: all cores]' -r
complete -c strtool -n "__fish_strtool_needs_command" -l color -d 'Colour the output: auto, always or never' -r -f -a "auto\t''
always\t''
never\t''"
complete -c strtool -n "__fish_strtool_needs_command" -l memory -d 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]' -r
complete -c strtool -n "__fish_strtool_needs_command" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c strtool -n "__fish_strtool_needs_command" -s V -l version -d 'Print version'
complete -c strtool -n "__fish_strtool_needs_command" -f -a "compress" -d 'Compress files with Huffman codes, after LZ77 or Burrows-Wheeler'
complete -c strtool -n "__fish_strtool_needs_command" -f -a "decompress" -d 'Restore compressed files'
complete -c strtool -n "__fish_strtool_needs_command" -f -a "search" -d 'Find text or regular expressions, as grep does'
complete -c strtool -n "__fish_strtool_needs_command" -f -a "editdist" -d 'Count the edits that turn one text into another'
complete -c strtool -n "__fish_strtool_needs_command" -f -a "lcs" -d 'Find the longest substring that texts share'
complete -c strtool -n "__fish_strtool_needs_command" -f -a "cyk" -d 'Check text against a grammar, and show or count its parses'
complete -c strtool -n "__fish_strtool_needs_command" -f -a "trie" -d 'Build and query an index of keys, words or substrings'
complete -c strtool -n "__fish_strtool_needs_command" -f -a "completions" -d 'Print a completion script for a shell'
complete -c strtool -n "__fish_strtool_needs_command" -f -a "man" -d 'Print a manual page'
complete -c strtool -n "__fish_strtool_needs_command" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c strtool -n "__fish_strtool_using_subcommand compress" -s j -l threads -d 'Use N threads [default: all cores]' -r
complete -c strtool -n "__fish_strtool_using_subcommand compress" -l color -d 'Colour the output: auto, always or never' -r -f -a "auto\t''
always\t''
never\t''"
complete -c strtool -n "__fish_strtool_using_subcommand compress" -l memory -d 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]' -r
complete -c strtool -n "__fish_strtool_using_subcommand compress" -l level -r
complete -c strtool -n "__fish_strtool_using_subcommand compress" -l format -d 'The kind of file to write [default: by the suffix of -o, else huf]' -r -f -a "huf\t'FILE.huf, which strtool reads on all cores, and from the middle'
gzip\t'FILE.gz, which any gunzip reads; the levels are gzip\'s, with 6 the default'
zstd\t'FILE.zst, in frames that are decoded on all cores; levels 1 to 22, with 3 the default'
xz\t'FILE.xz, in blocks likewise; levels 0 to 9, with 6 the default'
zip\t'FILE.zip, an archive; the levels are gzip\'s'"
complete -c strtool -n "__fish_strtool_using_subcommand compress" -l long -d 'With zstd, find repeats up to 2^N bytes apart [default: 27]' -r
complete -c strtool -n "__fish_strtool_using_subcommand compress" -s o -l output -d 'Write to PATH: one archive if it is named as one, and else the files joined' -r -F
complete -c strtool -n "__fish_strtool_using_subcommand compress" -s T -d 'The same as -j, as in zstd and xz' -r
complete -c strtool -n "__fish_strtool_using_subcommand compress" -s g -l glob -d 'Take only paths like GLOB, or with a leading ! skip them' -r
complete -c strtool -n "__fish_strtool_using_subcommand compress" -l type-not -d 'Skip files of this TYPE' -r
complete -c strtool -n "__fish_strtool_using_subcommand compress" -l max-depth -d 'Go at most N folders down' -r
complete -c strtool -n "__fish_strtool_using_subcommand compress" -l max-filesize -d 'Skip files larger than SIZE, such as 10M' -r
complete -c strtool -n "__fish_strtool_using_subcommand compress" -l type -d 'Take only files of this TYPE, such as rust or py' -r
complete -c strtool -n "__fish_strtool_using_subcommand compress" -s 0
complete -c strtool -n "__fish_strtool_using_subcommand compress" -s 1 -l fast -d 'Huffman codes alone'
complete -c strtool -n "__fish_strtool_using_subcommand compress" -s 2
complete -c strtool -n "__fish_strtool_using_subcommand compress" -s 3 -d '-2 to -4: LZ77 first, with rising effort (-3 is the default)'
complete -c strtool -n "__fish_strtool_using_subcommand compress" -s 4
complete -c strtool -n "__fish_strtool_using_subcommand compress" -s 5 -d '-5 to -8: Burrows-Wheeler first, in blocks of 512 KiB to 4 MiB'
complete -c strtool -n "__fish_strtool_using_subcommand compress" -s 6
complete -c strtool -n "__fish_strtool_using_subcommand compress" -s 7
complete -c strtool -n "__fish_strtool_using_subcommand compress" -s 8
complete -c strtool -n "__fish_strtool_using_subcommand compress" -s 9 -l best -d 'The same in blocks of 8 MiB; a higher number means 9'
complete -c strtool -n "__fish_strtool_using_subcommand compress" -l index -d 'Add an index by which `search --decompress` skips blocks (huf or zstd)'
complete -c strtool -n "__fish_strtool_using_subcommand compress" -s d -l decompress -d 'Decompress, as `strtool decompress` does'
complete -c strtool -n "__fish_strtool_using_subcommand compress" -s c -l stdout -d 'Write to stdout, and keep every FILE'
complete -c strtool -n "__fish_strtool_using_subcommand compress" -s f -l force -d 'Replace existing targets, and let any bytes go to or from a terminal'
complete -c strtool -n "__fish_strtool_using_subcommand compress" -s k -l keep -d 'Keep each FILE (the default)'
complete -c strtool -n "__fish_strtool_using_subcommand compress" -l rm -d 'Remove each FILE once its target is safely on disk'
complete -c strtool -n "__fish_strtool_using_subcommand compress" -s r -l recursive -d 'Work on each file inside folders'
complete -c strtool -n "__fish_strtool_using_subcommand compress" -s t -l test -d 'Check compressed files, and write nothing'
complete -c strtool -n "__fish_strtool_using_subcommand compress" -s l -l list -d 'List the sizes and ratio of compressed files'
complete -c strtool -n "__fish_strtool_using_subcommand compress" -s q -l quiet -d 'Show no warnings and no progress bar'
complete -c strtool -n "__fish_strtool_using_subcommand compress" -s v -l verbose -d 'Report each file\'s sizes on stderr'
complete -c strtool -n "__fish_strtool_using_subcommand compress" -l json -d 'Print one JSON object for each file'
complete -c strtool -n "__fish_strtool_using_subcommand compress" -s n -l no-name -d 'Store no name or time in the file, as is always done'
complete -c strtool -n "__fish_strtool_using_subcommand compress" -l explain -d 'Show each byte\'s count and optimal code, and the tree; write no file'
complete -c strtool -n "__fish_strtool_using_subcommand compress" -l dot -d 'Draw that tree for Graphviz'
complete -c strtool -n "__fish_strtool_using_subcommand compress" -l project -d 'Take the files that ripgrep would: none that are ignored or hidden'
complete -c strtool -n "__fish_strtool_using_subcommand compress" -l gitignore -d 'In folders, skip .git and what git would ignore'
complete -c strtool -n "__fish_strtool_using_subcommand compress" -l hidden -d 'With --project, take hidden files too'
complete -c strtool -n "__fish_strtool_using_subcommand compress" -l type-list -d 'List the types and their globs, and do nothing else'
complete -c strtool -n "__fish_strtool_using_subcommand compress" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -s j -l threads -d 'Use N threads [default: all cores]' -r
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -l color -d 'Colour the output: auto, always or never' -r -f -a "auto\t''
always\t''
never\t''"
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -l memory -d 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]' -r
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -s o -l output -d 'Write to PATH: one archive if it is named as one, and else the files joined' -r -F
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -s T -d 'The same as -j, as in zstd and xz' -r
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -l range -d 'Write only LEN bytes from byte START of the content, to stdout' -r
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -s g -l glob -d 'Take only paths like GLOB, or with a leading ! skip them' -r
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -l type-not -d 'Skip files of this TYPE' -r
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -l max-depth -d 'Go at most N folders down' -r
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -l max-filesize -d 'Skip files larger than SIZE, such as 10M' -r
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -l type -d 'Take only files of this TYPE, such as rust or py' -r
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -s c -l stdout -d 'Write to stdout, and keep every FILE'
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -s f -l force -d 'Replace existing targets, and let any bytes go to or from a terminal'
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -s k -l keep -d 'Keep each FILE (the default)'
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -l rm -d 'Remove each FILE once its target is safely on disk'
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -s r -l recursive -d 'Work on each file inside folders'
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -s t -l test -d 'Check compressed files, and write nothing'
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -s l -l list -d 'List the sizes and ratio of compressed files'
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -s q -l quiet -d 'Show no warnings and no progress bar'
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -s v -l verbose -d 'Report each file\'s sizes on stderr'
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -l json -d 'Print one JSON object for each file'
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -s n -l no-name -d 'Store no name or time in the file, as is always done'
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -s x -l extract -d 'Unpack the members of a tar, zip or ar archive, here or into the folder -o'
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -s d -l decompress
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -l project -d 'Take the files that ripgrep would: none that are ignored or hidden'
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -l gitignore -d 'In folders, skip .git and what git would ignore'
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -l hidden -d 'With --project, take hidden files too'
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -l type-list -d 'List the types and their globs, and do nothing else'
complete -c strtool -n "__fish_strtool_using_subcommand decompress" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s e -l regexp -d 'Find PATTERN; may be repeated, and may start with a dash' -r
complete -c strtool -n "__fish_strtool_using_subcommand search" -s f -l file -d 'Find each line of FILE' -r -F
complete -c strtool -n "__fish_strtool_using_subcommand search" -l and -d 'Select only lines that also hold PATTERN (--not: that do not)' -r
complete -c strtool -n "__fish_strtool_using_subcommand search" -l not -d 'Select only lines that do not hold PATTERN' -r
complete -c strtool -n "__fish_strtool_using_subcommand search" -l record-start -d 'Select whole records, each from a line that matches ERE to just before the next' -r
complete -c strtool -n "__fish_strtool_using_subcommand search" -s k -l max-errors -d 'Allow K inserted, deleted or changed characters' -r
complete -c strtool -n "__fish_strtool_using_subcommand search" -l algo -d 'Search by auto, kmp, bm or naive' -r -f -a "auto\t''
kmp\t''
bm\t''
naive\t''"
complete -c strtool -n "__fish_strtool_using_subcommand search" -s m -l max-count -d 'Stop each file after NUM selected lines' -r
complete -c strtool -n "__fish_strtool_using_subcommand search" -l replace -d 'Print each match as TEXT, with $1 or ${name} for a group; no file changes' -r
complete -c strtool -n "__fish_strtool_using_subcommand search" -s M -l max-columns -d 'Print a remark in place of a line that is longer than N bytes' -r
complete -c strtool -n "__fish_strtool_using_subcommand search" -l label -d 'Call stdin LABEL' -r
complete -c strtool -n "__fish_strtool_using_subcommand search" -s C -l context -d 'Print NUM lines around each (-A: after, -B: before)' -r
complete -c strtool -n "__fish_strtool_using_subcommand search" -s A -l after-context -d 'Print NUM lines after each selected line' -r
complete -c strtool -n "__fish_strtool_using_subcommand search" -s B -l before-context -d 'Print NUM lines before each selected line' -r
complete -c strtool -n "__fish_strtool_using_subcommand search" -l group-separator -d 'Print SEP between groups of lines with context [default: --]' -r
complete -c strtool -n "__fish_strtool_using_subcommand search" -l include -d 'Search only files named like GLOB' -r
complete -c strtool -n "__fish_strtool_using_subcommand search" -l exclude -d 'Skip files named like GLOB; the last glob that matches decides' -r
complete -c strtool -n "__fish_strtool_using_subcommand search" -l exclude-from -d 'Skip files named like any line of FILE' -r -F
complete -c strtool -n "__fish_strtool_using_subcommand search" -l exclude-dir -d 'Skip folders named like GLOB' -r
complete -c strtool -n "__fish_strtool_using_subcommand search" -s d -l directories -d 'What to do with a folder named on the command line [default: read, an error]' -r -f -a "read\t''
skip\t''
recurse\t''"
complete -c strtool -n "__fish_strtool_using_subcommand search" -s D -l devices -d 'What to do with a device or FIFO named on the command line [default: read]' -r -f -a "read\t''
skip\t''"
complete -c strtool -n "__fish_strtool_using_subcommand search" -l binary-files -d 'How to treat a file that holds a NUL byte [default: binary, only say that it matches]' -r -f -a "binary\t''
text\t''
without-match\t''"
complete -c strtool -n "__fish_strtool_using_subcommand search" -s g -l glob -d 'Take only paths like GLOB, or with a leading ! skip them' -r
complete -c strtool -n "__fish_strtool_using_subcommand search" -s t -l type -d 'Take only files of this TYPE, such as rust or py' -r
complete -c strtool -n "__fish_strtool_using_subcommand search" -l type-not -d 'Skip files of this TYPE' -r
complete -c strtool -n "__fish_strtool_using_subcommand search" -l max-depth -d 'Go at most N folders down' -r
complete -c strtool -n "__fish_strtool_using_subcommand search" -l max-filesize -d 'Skip files larger than SIZE, such as 10M' -r
complete -c strtool -n "__fish_strtool_using_subcommand search" -s j -l threads -d 'Use N threads [default: all cores]' -r
complete -c strtool -n "__fish_strtool_using_subcommand search" -l color -d 'Colour the output: auto, always or never' -r -f -a "auto\t''
always\t''
never\t''"
complete -c strtool -n "__fish_strtool_using_subcommand search" -l memory -d 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]' -r
complete -c strtool -n "__fish_strtool_using_subcommand search" -l encoding -d 'Read files in this code page, such as windows-1252' -r
complete -c strtool -n "__fish_strtool_using_subcommand search" -s E -l extended-regexp -d 'Read patterns as extended regular expressions (-G: basic, -P: Perl\'s)'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s G -l basic-regexp -d 'Read patterns as basic regular expressions, as grep does by default'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s P -l perl-regexp -d 'Read patterns as Perl\'s regular expressions, with PCRE2'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s F -l fixed-strings -d 'Read patterns as literal text [default, but under the name grep]'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s i -l ignore-case -d 'Ignore case, in any alphabet'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s S -l smart-case -d 'Ignore case unless a pattern has a capital letter'
complete -c strtool -n "__fish_strtool_using_subcommand search" -l no-ignore-case -d 'Undo an earlier -i'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s w -l word-regexp -d 'Match only whole words'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s x -l line-regexp -d 'Match only whole lines'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s v -l invert-match -d 'Select the lines that do not match'
complete -c strtool -n "__fish_strtool_using_subcommand search" -l multiline -d 'Let a match span lines: \\n matches a line ending, and . does not'
complete -c strtool -n "__fish_strtool_using_subcommand search" -l whole-file -d 'Judge --and and --not over each file, and not each line'
complete -c strtool -n "__fish_strtool_using_subcommand search" -l fasta -d 'Search the sequences of FASTA or FASTQ, in any case, and print BED'
complete -c strtool -n "__fish_strtool_using_subcommand search" -l both-strands -d 'Like --fasta, with the reverse complement too, and IUPAC codes in patterns'
complete -c strtool -n "__fish_strtool_using_subcommand search" -l hex -d 'Read patterns as hex bytes; implies --offsets'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s z -l null-data -d 'Lines end in NUL, not newline'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s n -l line-number -d 'Print line numbers'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s o -l only-matching -d 'Print only the matches, one a line'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s c -l count -d 'Print only how many lines each file has selected'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s l -l files-with-matches -d 'Print only the names of files with a selected line'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s L -l files-without-match -d 'Print only the names of files with no selected line'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s q -l quiet -d 'Print nothing, and stop at the first selected line'
complete -c strtool -n "__fish_strtool_using_subcommand search" -l diff -d 'Print what --replace would change, as a patch for `patch -p0` or `git apply -p0`'
complete -c strtool -n "__fish_strtool_using_subcommand search" -l passthru -d 'Print the lines that are not selected too'
complete -c strtool -n "__fish_strtool_using_subcommand search" -l column -d 'Print the column of each line\'s first match, in bytes; implies -n'
complete -c strtool -n "__fish_strtool_using_subcommand search" -l vimgrep -d 'Print FILE:LINE:COLUMN:text for every match, as Vim\'s quickfix list wants'
complete -c strtool -n "__fish_strtool_using_subcommand search" -l heading -d 'Print each file\'s name once, above its lines'
complete -c strtool -n "__fish_strtool_using_subcommand search" -l offsets -d 'Print the byte offset of every occurrence'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s b -l byte-offset -d 'Print the byte offset of each line, or with -o of each match'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s H -l with-filename -d 'Print the file\'s name on each line [default: with several files]'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s h -l no-filename -d 'Print no file names on lines'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s Z -l null -d 'Print a NUL after each file name'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s T -l initial-tab -d 'Pad numbers, and start each line\'s text on a tab stop'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s s -l no-messages -d 'Say nothing of files that are missing or unreadable'
complete -c strtool -n "__fish_strtool_using_subcommand search" -l line-buffered -d 'Write results without delay, as is always done for input from a pipe'
complete -c strtool -n "__fish_strtool_using_subcommand search" -l json -d 'Print JSON Lines'
complete -c strtool -n "__fish_strtool_using_subcommand search" -l explain -d 'Draw the tables and each alignment of --algo'
complete -c strtool -n "__fish_strtool_using_subcommand search" -l no-group-separator -d 'Print nothing between groups of lines'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s r -l recursive -d 'Search folders, in name order'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s R -l dereference-recursive -d 'Like -r, following every symbolic link'
complete -c strtool -n "__fish_strtool_using_subcommand search" -l files -d 'Take no pattern, and list the files that would be searched'
complete -c strtool -n "__fish_strtool_using_subcommand search" -l archives -d 'Search the members of tar, zip and ar archives, nested ones too'
complete -c strtool -n "__fish_strtool_using_subcommand search" -l decompress -d 'Search inside gzip, zstd, xz, bzip2, lz4 and .huf files'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s a -l text -d 'The same as --binary-files=text'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s I -d 'The same as --binary-files=without-match'
complete -c strtool -n "__fish_strtool_using_subcommand search" -l mmap -d 'Memory-map regular files [default with kmp, bm and naive]'
complete -c strtool -n "__fish_strtool_using_subcommand search" -l no-mmap -d 'Read files instead of mapping them, as auto does where that measures faster'
complete -c strtool -n "__fish_strtool_using_subcommand search" -s U -l binary
complete -c strtool -n "__fish_strtool_using_subcommand search" -l project -d 'Take the files that ripgrep would: none that are ignored or hidden'
complete -c strtool -n "__fish_strtool_using_subcommand search" -l gitignore -d 'In folders, skip .git and what git would ignore'
complete -c strtool -n "__fish_strtool_using_subcommand search" -l hidden -d 'With --project, take hidden files too'
complete -c strtool -n "__fish_strtool_using_subcommand search" -l type-list -d 'List the types and their globs, and do nothing else'
complete -c strtool -n "__fish_strtool_using_subcommand search" -l usage
complete -c strtool -n "__fish_strtool_using_subcommand search" -l raw -d 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking'
complete -c strtool -n "__fish_strtool_using_subcommand search" -l help -d 'Print this help; -h alone prints a summary'
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l unit -d 'Compare by char, byte, grapheme, word, line or token [default: char]' -r -f -a "char\t''
byte\t''
grapheme\t''
word\t''
line\t''
token\t''"
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l strip -d 'Compare without accents, punctuation, spaces or ends, joined by commas' -r -f -a "accents\t''
punctuation\t''
spaces\t''
ends\t''"
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l metric -d 'levenshtein, indel, osa, damerau, hamming, jaro, jaro-winkler or tfidf' -r -f -a "levenshtein\t''
indel\t''
osa\t''
damerau\t''
hamming\t''
jaro\t''
jaro-winkler\t''
tfidf\t''"
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l costs -d 'The costs of insert, delete, substitute and swap' -r
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -s k -l max -d 'Give no result over K edits, and stop once that is certain' -r
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l min-similarity -d 'Give no result under S, from 0 to 1; print and rank by similarity' -r
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l pairs -d 'Add the distance to each line A⇥B of FILE' -r -F
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l nearest -d 'Find the line of LIST that is nearest to each query' -r -F
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l top -d 'With --nearest or --join, find the N nearest' -r
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l min-margin -d 'Give no partner unless its score leads the next best by M' -r
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l same -d 'Match only rows whose cells in this column are equal' -r
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l column -d 'Read lists as tables, and take this column: a name or a number' -r
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l separator -d 'What stands between cells [default: detected]' -r
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l quote -d 'How cells are quoted: double, backslash, single or none [default: detected]' -r
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l sheet -d 'The sheet of an .xlsx or .ods workbook [default: the only one with cells]' -r
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l comment -d 'Skip lines that start with PREFIX, and all from a space and PREFIX on' -r
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -s j -l threads -d 'Use N threads [default: all cores]' -r
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l color -d 'Colour the output: auto, always or never' -r -f -a "auto\t''
always\t''
never\t''"
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l memory -d 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]' -r
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l encoding -d 'Read files in this code page, such as windows-1252' -r
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -s f -l files -d 'Compare the files that the arguments name (- is stdin)'
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -s i -l ignore-case -d 'Ignore case'
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l normalize -d 'Compose accents first (Unicode NFC)'
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l fasta -d 'With -f: compare the sequences of FASTA or FASTQ files'
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l sort-words -d 'Compare with the words sorted, and joined by one space'
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l similarity -d 'Print 1 - distance / the greatest distance that the lengths allow'
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l rate -d 'Print distance / length of A'
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l script -d 'Print the edits: EDIT, POS_A, POS_B, FROM, TO'
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l align -d 'Print both texts, lined up'
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l diff -d 'Print a shortest unified diff of two files, for patch'
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l explain -d 'Draw the table and the cheapest path through it'
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l json -d 'Print JSON Lines'
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l join -d 'Print each row of the table LEFT beside its nearest row of RIGHT'
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l uniq -d 'Print each line that is out of reach of all printed before it'
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l clusters -d 'Add a number that rows in reach of each other share'
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l one-to-one -d 'With --join, give no row of RIGHT twice; the best pairs go first'
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l ids -d 'With -f --total, pair lines by ID: `ID text` or `text (ID)`'
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l quote-formulas -d 'Put \' before a printed cell that a spreadsheet would run'
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l total -d 'Sum over all --pairs, or all lines of two files; --rate divides by A\'s length'
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l header -d 'The first row is a header; a column\'s name implies this'
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -l raw -d 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking'
complete -c strtool -n "__fish_strtool_using_subcommand editdist" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -l unit -d 'Compare by char, byte, grapheme, word, line or token [default: char]' -r -f -a "char\t''
byte\t''
grapheme\t''
word\t''
line\t''
token\t''"
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -l min-length -d 'Find every run of at least N units that two inputs share' -r
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -l max-files -d 'Ignore what stands in more than M files [default: 20]' -r
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -l base -d 'Ignore what stands in FILE, such as a licence or a template' -r -F
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -s g -l glob -d 'Take only paths like GLOB, or with a leading ! skip them' -r
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -s t -l type -d 'Take only files of this TYPE, such as rust or py' -r
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -l type-not -d 'Skip files of this TYPE' -r
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -l max-depth -d 'Go at most N folders down' -r
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -l max-filesize -d 'Skip files larger than SIZE, such as 10M' -r
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -s j -l threads -d 'Use N threads [default: all cores]' -r
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -l color -d 'Colour the output: auto, always or never' -r -f -a "auto\t''
always\t''
never\t''"
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -l memory -d 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]' -r
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -l encoding -d 'Read files in this code page, such as windows-1252' -r
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -s f -l files -d 'Compare the files that the arguments name (- is stdin)'
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -s i -l ignore-case -d 'Ignore case'
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -l normalize -d 'Compose accents first (Unicode NFC)'
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -l fasta -d 'With -f: compare the sequences of FASTA or FASTQ files'
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -l all -d 'Find every distinct longest substring, not only the first in A'
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -l subsequence -d 'Find a longest common subsequence of two inputs, which may have gaps'
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -l both-strands -d 'For two FASTA files: match B\'s reverse complement too'
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -l copies -d 'Print each two files that share --min-length tokens, and how much of each that is'
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -l length -d 'Print only the length, in units'
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -l positions -d 'Print the length, and the first position in each input'
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -l passages -d 'With -f and --min-length: print FILE_A:LINE, FILE_B:LINE, LENGTH, TEXT'
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -l explain -d 'Draw the table, or for more than two inputs their sorted suffixes'
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -l json -d 'Print JSON Lines'
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -l project -d 'Take the files that ripgrep would: none that are ignored or hidden'
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -l gitignore -d 'In folders, skip .git and what git would ignore'
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -l hidden -d 'With --project, take hidden files too'
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -l type-list -d 'List the types and their globs, and do nothing else'
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -l raw -d 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking'
complete -c strtool -n "__fish_strtool_using_subcommand lcs" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l trees -d 'Print up to N parses' -r
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l extract -d 'Print the text under each outermost node of RULE, and exit 0 if there is any' -r
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l field -d 'With --extract, print the first RULE in each node as a cell of a row' -r
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l generate -d 'Print N random sentences, which between them use every rule that they can' -r
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l seed -d 'Which sentences --generate prints' -r
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l max-length -d 'The most tokens of a sentence that --ambiguous tries' -r
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l with -d 'More rules, for names that are undefined or left to prose; may be repeated' -r -F
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l start -d 'The start symbol [default: the notation\'s own, or the first rule\'s]' -r
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l notation -d 'arrow, bnf, ebnf, abnf, gbnf, iso, antlr or lark [default: by extension, else by content]' -r -f -a "arrow\t''
bnf\t''
ebnf\t''
abnf\t''
gbnf\t''
iso\t''
antlr\t''
lark\t''"
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l tokens -d 'Read input by word, char or byte, or lex it into tokens [default: as the terminals suggest]' -r -f -a "word\t''
char\t''
byte\t''
lex\t''"
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l skip -d 'Drop what this token rule matches, such as comments' -r
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -s j -l threads -d 'Use N threads [default: all cores]' -r
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l color -d 'Colour the output: auto, always or never' -r -f -a "auto\t''
always\t''
never\t''"
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l memory -d 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]' -r
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l encoding -d 'Read files in this code page, such as windows-1252' -r
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -s f -l files -d 'Each INPUT names a file, which is checked whole'
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l tree -d 'Print one parse, as (S (NP john) (VP runs))'
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l count -d 'Print the exact number of parses, or "infinite"'
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l best -d 'Print the probability and the tree of a PCFG\'s likeliest parse'
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l filter -d 'Print the accepted inputs, and exit 0 if there are any'
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -s v -l invert-match -d 'Print the rejected inputs instead'
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l compact -d 'Leave out each node whose only child is a node'
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l explain -d 'Show how CYK fills its triangular table'
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l pretty -d 'Draw trees with a line for each node'
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l dot -d 'Draw trees for Graphviz'
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l json -d 'Print JSON Lines, an object for each result'
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l check -d 'Print the rules as they were read, and undefined or useless symbols'
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l cnf -d 'Print the grammar in Chomsky normal form'
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l ambiguous -d 'Print a shortest sentence that has two parses, and both trees'
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -s i -l ignore-case -d 'Match keywords of several letters, such as \'SELECT\', in any case'
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l general -d 'Allow rules such as Xa -> aX, if none shortens the string'
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -l raw -d 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking'
complete -c strtool -n "__fish_strtool_using_subcommand cyk" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and not __fish_seen_subcommand_from index build get prefix longest fuzzy find add remove update list info check help" -s j -l threads -d 'Use N threads [default: all cores]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and not __fish_seen_subcommand_from index build get prefix longest fuzzy find add remove update list info check help" -l color -d 'Colour the output: auto, always or never' -r -f -a "auto\t''
always\t''
never\t''"
complete -c strtool -n "__fish_strtool_using_subcommand trie; and not __fish_seen_subcommand_from index build get prefix longest fuzzy find add remove update list info check help" -l memory -d 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and not __fish_seen_subcommand_from index build get prefix longest fuzzy find add remove update list info check help" -l encoding -d 'Read files in this code page, such as windows-1252' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and not __fish_seen_subcommand_from index build get prefix longest fuzzy find add remove update list info check help" -l raw -d 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and not __fish_seen_subcommand_from index build get prefix longest fuzzy find add remove update list info check help" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and not __fish_seen_subcommand_from index build get prefix longest fuzzy find add remove update list info check help" -f -a "index" -d 'Write an index of key lists, or of the words or substrings of files'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and not __fish_seen_subcommand_from index build get prefix longest fuzzy find add remove update list info check help" -f -a "build" -d 'Write an index of key lists, or of the words or substrings of files'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and not __fish_seen_subcommand_from index build get prefix longest fuzzy find add remove update list info check help" -f -a "get" -d 'Print each key that is in the index, with its value'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and not __fish_seen_subcommand_from index build get prefix longest fuzzy find add remove update list info check help" -f -a "prefix" -d 'Print the keys that start with a prefix, in byte order'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and not __fish_seen_subcommand_from index build get prefix longest fuzzy find add remove update list info check help" -f -a "longest" -d 'Print the longest key that each text starts with'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and not __fish_seen_subcommand_from index build get prefix longest fuzzy find add remove update list info check help" -f -a "fuzzy" -d 'Print the keys within a few edits of each word'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and not __fish_seen_subcommand_from index build get prefix longest fuzzy find add remove update list info check help" -f -a "find" -d 'Print the lines in which a word or substring occurs, as grep -Hn would'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and not __fish_seen_subcommand_from index build get prefix longest fuzzy find add remove update list info check help" -f -a "add" -d 'Add keys to an index, or replace their values'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and not __fish_seen_subcommand_from index build get prefix longest fuzzy find add remove update list info check help" -f -a "remove" -d 'Remove keys from an index'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and not __fish_seen_subcommand_from index build get prefix longest fuzzy find add remove update list info check help" -f -a "update" -d 'Bring an index of words or suffixes up to date with its files and folders'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and not __fish_seen_subcommand_from index build get prefix longest fuzzy find add remove update list info check help" -f -a "list" -d 'Print all entries in byte order, or draw the trie'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and not __fish_seen_subcommand_from index build get prefix longest fuzzy find add remove update list info check help" -f -a "info" -d 'Print the kind of an index and its sizes'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and not __fish_seen_subcommand_from index build get prefix longest fuzzy find add remove update list info check help" -f -a "check" -d 'Check every byte of an index against its checksums'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and not __fish_seen_subcommand_from index build get prefix longest fuzzy find add remove update list info check help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -s o -l output -d 'Write the index to this file' -r -F
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -l column -d 'Read lists as tables, and take this column: a name or a number' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -l separator -d 'What stands between cells [default: detected]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -l quote -d 'How cells are quoted: double, backslash, single or none [default: detected]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -l sheet -d 'The sheet of an .xlsx or .ods workbook [default: the only one with cells]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -l comment -d 'Skip lines that start with PREFIX, and all from a space and PREFIX on' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -s g -l glob -d 'Take only paths like GLOB, or with a leading ! skip them' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -s t -l type -d 'Take only files of this TYPE, such as rust or py' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -l type-not -d 'Skip files of this TYPE' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -l max-depth -d 'Go at most N folders down' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -l max-filesize -d 'Skip files larger than SIZE, such as 10M' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -s j -l threads -d 'Use N threads [default: all cores]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -l color -d 'Colour the output: auto, always or never' -r -f -a "auto\t''
always\t''
never\t''"
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -l memory -d 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -l encoding -d 'Read files in this code page, such as windows-1252' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -s f -l force -d 'Replace an existing index'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -l words -d 'Index every word, as grep -w sees them, with where it occurs'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -l suffixes -d 'Index every substring'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -s i -l ignore-case -d 'Ignore case in every query'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -l decompress -d 'Index what gzip, zstd, xz, bzip2, lz4 and .huf files hold; key lists need no such option'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -l header -d 'The first row is a header; a column\'s name implies this'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -l project -d 'Take the files that ripgrep would: none that are ignored or hidden'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -l gitignore -d 'In folders, skip .git and what git would ignore'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -l hidden -d 'With --project, take hidden files too'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -l type-list -d 'List the types and their globs, and do nothing else'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -l raw -d 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from index" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -s o -l output -d 'Write the index to this file' -r -F
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -l column -d 'Read lists as tables, and take this column: a name or a number' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -l separator -d 'What stands between cells [default: detected]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -l quote -d 'How cells are quoted: double, backslash, single or none [default: detected]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -l sheet -d 'The sheet of an .xlsx or .ods workbook [default: the only one with cells]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -l comment -d 'Skip lines that start with PREFIX, and all from a space and PREFIX on' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -s g -l glob -d 'Take only paths like GLOB, or with a leading ! skip them' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -s t -l type -d 'Take only files of this TYPE, such as rust or py' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -l type-not -d 'Skip files of this TYPE' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -l max-depth -d 'Go at most N folders down' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -l max-filesize -d 'Skip files larger than SIZE, such as 10M' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -s j -l threads -d 'Use N threads [default: all cores]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -l color -d 'Colour the output: auto, always or never' -r -f -a "auto\t''
always\t''
never\t''"
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -l memory -d 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -l encoding -d 'Read files in this code page, such as windows-1252' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -s f -l force -d 'Replace an existing index'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -l words -d 'Index every word, as grep -w sees them, with where it occurs'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -l suffixes -d 'Index every substring'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -s i -l ignore-case -d 'Ignore case in every query'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -l decompress -d 'Index what gzip, zstd, xz, bzip2, lz4 and .huf files hold; key lists need no such option'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -l header -d 'The first row is a header; a column\'s name implies this'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -l project -d 'Take the files that ripgrep would: none that are ignored or hidden'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -l gitignore -d 'In folders, skip .git and what git would ignore'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -l hidden -d 'With --project, take hidden files too'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -l type-list -d 'List the types and their globs, and do nothing else'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -l raw -d 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from build" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from get" -s j -l threads -d 'Use N threads [default: all cores]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from get" -l color -d 'Colour the output: auto, always or never' -r -f -a "auto\t''
always\t''
never\t''"
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from get" -l memory -d 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from get" -l encoding -d 'Read files in this code page, such as windows-1252' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from get" -l json -d 'Print JSON Lines, one object a result'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from get" -s v -l invert -d 'Print the absent keys instead'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from get" -l explain -d 'Trace each look-up through the compressed trie'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from get" -l raw -d 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from get" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from prefix" -s m -l max-count -d 'Stop after N keys' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from prefix" -l top -d 'Print the N keys with the greatest numeric values, greatest first' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from prefix" -s k -l max-errors -d 'Allow up to K edits in the prefix, and print the nearest keys first' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from prefix" -s j -l threads -d 'Use N threads [default: all cores]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from prefix" -l color -d 'Colour the output: auto, always or never' -r -f -a "auto\t''
always\t''
never\t''"
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from prefix" -l memory -d 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from prefix" -l encoding -d 'Read files in this code page, such as windows-1252' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from prefix" -l json -d 'Print JSON Lines, one object a result'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from prefix" -s c -l count -d 'Print only how many there are'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from prefix" -l swaps -d 'With -k, count two swapped neighbours as one edit'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from prefix" -l explain -d 'Draw the compressed trie of these keys'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from prefix" -l dot -d 'Draw that trie for Graphviz'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from prefix" -l raw -d 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from prefix" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from longest" -s j -l threads -d 'Use N threads [default: all cores]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from longest" -l color -d 'Colour the output: auto, always or never' -r -f -a "auto\t''
always\t''
never\t''"
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from longest" -l memory -d 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from longest" -l encoding -d 'Read files in this code page, such as windows-1252' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from longest" -l json -d 'Print JSON Lines, one object a result'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from longest" -l raw -d 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from longest" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from fuzzy" -s k -l max-errors -d 'Allow up to K edits [default: 1, or 2 with --typos]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from fuzzy" -l top -d 'Keep the N nearest keys; among equals, those with the greatest values' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from fuzzy" -s j -l threads -d 'Use N threads [default: all cores]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from fuzzy" -l color -d 'Colour the output: auto, always or never' -r -f -a "auto\t''
always\t''
never\t''"
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from fuzzy" -l memory -d 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from fuzzy" -l encoding -d 'Read files in this code page, such as windows-1252' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from fuzzy" -l json -d 'Print JSON Lines, one object a result'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from fuzzy" -l typos -d 'Put first the keys that were likeliest meant; implies --swaps'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from fuzzy" -l swaps -d 'Count two swapped neighbours as one edit'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from fuzzy" -l raw -d 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from fuzzy" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from find" -s j -l threads -d 'Use N threads [default: all cores]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from find" -l color -d 'Colour the output: auto, always or never' -r -f -a "auto\t''
always\t''
never\t''"
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from find" -l memory -d 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from find" -l encoding -d 'Read files in this code page, such as windows-1252' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from find" -l json -d 'Print JSON Lines, one object a result'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from find" -l offsets -d 'Print FILE:OFFSET for each occurrence, in stored bytes'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from find" -s c -l count -d 'Print only the total of occurrences'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from find" -s a -l text -d 'Print the lines of binary files too'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from find" -l raw -d 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from find" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from add" -l column -d 'Read lists as tables, and take this column: a name or a number' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from add" -l separator -d 'What stands between cells [default: detected]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from add" -l quote -d 'How cells are quoted: double, backslash, single or none [default: detected]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from add" -l sheet -d 'The sheet of an .xlsx or .ods workbook [default: the only one with cells]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from add" -l comment -d 'Skip lines that start with PREFIX, and all from a space and PREFIX on' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from add" -s j -l threads -d 'Use N threads [default: all cores]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from add" -l color -d 'Colour the output: auto, always or never' -r -f -a "auto\t''
always\t''
never\t''"
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from add" -l memory -d 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from add" -l encoding -d 'Read files in this code page, such as windows-1252' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from add" -l header -d 'The first row is a header; a column\'s name implies this'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from add" -l raw -d 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from add" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from remove" -l column -d 'Read lists as tables, and take this column: a name or a number' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from remove" -l separator -d 'What stands between cells [default: detected]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from remove" -l quote -d 'How cells are quoted: double, backslash, single or none [default: detected]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from remove" -l sheet -d 'The sheet of an .xlsx or .ods workbook [default: the only one with cells]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from remove" -l comment -d 'Skip lines that start with PREFIX, and all from a space and PREFIX on' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from remove" -s j -l threads -d 'Use N threads [default: all cores]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from remove" -l color -d 'Colour the output: auto, always or never' -r -f -a "auto\t''
always\t''
never\t''"
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from remove" -l memory -d 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from remove" -l encoding -d 'Read files in this code page, such as windows-1252' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from remove" -l header -d 'The first row is a header; a column\'s name implies this'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from remove" -l raw -d 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from remove" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from update" -s j -l threads -d 'Use N threads [default: all cores]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from update" -l color -d 'Colour the output: auto, always or never' -r -f -a "auto\t''
always\t''
never\t''"
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from update" -l memory -d 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from update" -l encoding -d 'Read files in this code page, such as windows-1252' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from update" -l raw -d 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from update" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from list" -s j -l threads -d 'Use N threads [default: all cores]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from list" -l color -d 'Colour the output: auto, always or never' -r -f -a "auto\t''
always\t''
never\t''"
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from list" -l memory -d 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from list" -l encoding -d 'Read files in this code page, such as windows-1252' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from list" -l json -d 'Print JSON Lines, one object a result'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from list" -l explain -d 'Draw the compressed trie of these keys'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from list" -l dot -d 'Draw that trie for Graphviz'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from list" -l raw -d 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from list" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from info" -s j -l threads -d 'Use N threads [default: all cores]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from info" -l color -d 'Colour the output: auto, always or never' -r -f -a "auto\t''
always\t''
never\t''"
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from info" -l memory -d 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from info" -l encoding -d 'Read files in this code page, such as windows-1252' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from info" -l json -d 'Print JSON Lines, one object a result'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from info" -l raw -d 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from info" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from check" -s j -l threads -d 'Use N threads [default: all cores]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from check" -l color -d 'Colour the output: auto, always or never' -r -f -a "auto\t''
always\t''
never\t''"
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from check" -l memory -d 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from check" -l encoding -d 'Read files in this code page, such as windows-1252' -r
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from check" -l json -d 'Print JSON Lines, one object a result'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from check" -l raw -d 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from check" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from help" -f -a "index" -d 'Write an index of key lists, or of the words or substrings of files'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from help" -f -a "get" -d 'Print each key that is in the index, with its value'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from help" -f -a "prefix" -d 'Print the keys that start with a prefix, in byte order'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from help" -f -a "longest" -d 'Print the longest key that each text starts with'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from help" -f -a "fuzzy" -d 'Print the keys within a few edits of each word'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from help" -f -a "find" -d 'Print the lines in which a word or substring occurs, as grep -Hn would'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from help" -f -a "add" -d 'Add keys to an index, or replace their values'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from help" -f -a "remove" -d 'Remove keys from an index'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from help" -f -a "update" -d 'Bring an index of words or suffixes up to date with its files and folders'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from help" -f -a "list" -d 'Print all entries in byte order, or draw the trie'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from help" -f -a "info" -d 'Print the kind of an index and its sizes'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from help" -f -a "check" -d 'Check every byte of an index against its checksums'
complete -c strtool -n "__fish_strtool_using_subcommand trie; and __fish_seen_subcommand_from help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c strtool -n "__fish_strtool_using_subcommand completions" -s j -l threads -d 'Use N threads [default: all cores]' -r
complete -c strtool -n "__fish_strtool_using_subcommand completions" -l color -d 'Colour the output: auto, always or never' -r -f -a "auto\t''
always\t''
never\t''"
complete -c strtool -n "__fish_strtool_using_subcommand completions" -l memory -d 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]' -r
complete -c strtool -n "__fish_strtool_using_subcommand completions" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c strtool -n "__fish_strtool_using_subcommand man" -s j -l threads -d 'Use N threads [default: all cores]' -r
complete -c strtool -n "__fish_strtool_using_subcommand man" -l color -d 'Colour the output: auto, always or never' -r -f -a "auto\t''
always\t''
never\t''"
complete -c strtool -n "__fish_strtool_using_subcommand man" -l memory -d 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]' -r
complete -c strtool -n "__fish_strtool_using_subcommand man" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c strtool -n "__fish_strtool_using_subcommand help; and not __fish_seen_subcommand_from compress decompress search editdist lcs cyk trie completions man help" -f -a "compress" -d 'Compress files with Huffman codes, after LZ77 or Burrows-Wheeler'
complete -c strtool -n "__fish_strtool_using_subcommand help; and not __fish_seen_subcommand_from compress decompress search editdist lcs cyk trie completions man help" -f -a "decompress" -d 'Restore compressed files'
complete -c strtool -n "__fish_strtool_using_subcommand help; and not __fish_seen_subcommand_from compress decompress search editdist lcs cyk trie completions man help" -f -a "search" -d 'Find text or regular expressions, as grep does'
complete -c strtool -n "__fish_strtool_using_subcommand help; and not __fish_seen_subcommand_from compress decompress search editdist lcs cyk trie completions man help" -f -a "editdist" -d 'Count the edits that turn one text into another'
complete -c strtool -n "__fish_strtool_using_subcommand help; and not __fish_seen_subcommand_from compress decompress search editdist lcs cyk trie completions man help" -f -a "lcs" -d 'Find the longest substring that texts share'
complete -c strtool -n "__fish_strtool_using_subcommand help; and not __fish_seen_subcommand_from compress decompress search editdist lcs cyk trie completions man help" -f -a "cyk" -d 'Check text against a grammar'
complete -c strtool -n "__fish_strtool_using_subcommand help; and not __fish_seen_subcommand_from compress decompress search editdist lcs cyk trie completions man help" -f -a "trie" -d 'Build and query an index of keys, words or substrings'
complete -c strtool -n "__fish_strtool_using_subcommand help; and not __fish_seen_subcommand_from compress decompress search editdist lcs cyk trie completions man help" -f -a "completions" -d 'Print a completion script for a shell'
complete -c strtool -n "__fish_strtool_using_subcommand help; and not __fish_seen_subcommand_from compress decompress search editdist lcs cyk trie completions man help" -f -a "man" -d 'Print a manual page'
complete -c strtool -n "__fish_strtool_using_subcommand help; and not __fish_seen_subcommand_from compress decompress search editdist lcs cyk trie completions man help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
