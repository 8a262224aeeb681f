
using namespace System.Management.Automation
using namespace System.Management.Automation.Language

Register-ArgumentCompleter -Native -CommandName 'strtool' -ScriptBlock {
    param($wordToComplete, $commandAst, $cursorPosition)

    $commandElements = $commandAst.CommandElements
    $command = @(
        'strtool'
        for ($i = 1; $i -lt $commandElements.Count; $i++) {
            $element = $commandElements[$i]
            if ($element -isnot [StringConstantExpressionAst] -or
                $element.StringConstantType -ne [StringConstantType]::BareWord -or
                $element.Value.StartsWith('-') -or
                $element.Value -eq $wordToComplete) {
                break
        }
        $element.Value
    }) -join ';'

    $completions = @(switch ($command) {
        'strtool' {
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'Colour the output: auto, always or never')
            [CompletionResult]::new('--memory', '--memory', [CompletionResultType]::ParameterName, 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('-V', '-V ', [CompletionResultType]::ParameterName, 'Print version')
            [CompletionResult]::new('--version', '--version', [CompletionResultType]::ParameterName, 'Print version')
            [CompletionResult]::new('compress', 'compress', [CompletionResultType]::ParameterValue, 'Compress files with Huffman codes, after LZ77 or Burrows-Wheeler')
            [CompletionResult]::new('decompress', 'decompress', [CompletionResultType]::ParameterValue, 'Restore compressed files')
            [CompletionResult]::new('search', 'search', [CompletionResultType]::ParameterValue, 'Find text or regular expressions, as grep does')
            [CompletionResult]::new('editdist', 'editdist', [CompletionResultType]::ParameterValue, 'Count the edits that turn one text into another')
            [CompletionResult]::new('lcs', 'lcs', [CompletionResultType]::ParameterValue, 'Find the longest substring that texts share')
            [CompletionResult]::new('cyk', 'cyk', [CompletionResultType]::ParameterValue, 'Check text against a grammar, and show or count its parses')
            [CompletionResult]::new('trie', 'trie', [CompletionResultType]::ParameterValue, 'Build and query an index of keys, words or substrings')
            [CompletionResult]::new('completions', 'completions', [CompletionResultType]::ParameterValue, 'Print a completion script for a shell')
            [CompletionResult]::new('man', 'man', [CompletionResultType]::ParameterValue, 'Print a manual page')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'strtool;compress' {
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'Colour the output: auto, always or never')
            [CompletionResult]::new('--memory', '--memory', [CompletionResultType]::ParameterName, 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]')
            [CompletionResult]::new('--level', '--level', [CompletionResultType]::ParameterName, 'level')
            [CompletionResult]::new('--format', '--format', [CompletionResultType]::ParameterName, 'The kind of file to write [default: by the suffix of -o, else huf]')
            [CompletionResult]::new('--long', '--long', [CompletionResultType]::ParameterName, 'With zstd, find repeats up to 2^N bytes apart [default: 27]')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'Write to PATH: one archive if it is named as one, and else the files joined')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'Write to PATH: one archive if it is named as one, and else the files joined')
            [CompletionResult]::new('-T', '-T ', [CompletionResultType]::ParameterName, 'The same as -j, as in zstd and xz')
            [CompletionResult]::new('-g', '-g', [CompletionResultType]::ParameterName, 'Take only paths like GLOB, or with a leading ! skip them')
            [CompletionResult]::new('--glob', '--glob', [CompletionResultType]::ParameterName, 'Take only paths like GLOB, or with a leading ! skip them')
            [CompletionResult]::new('--type-not', '--type-not', [CompletionResultType]::ParameterName, 'Skip files of this TYPE')
            [CompletionResult]::new('--max-depth', '--max-depth', [CompletionResultType]::ParameterName, 'Go at most N folders down')
            [CompletionResult]::new('--max-filesize', '--max-filesize', [CompletionResultType]::ParameterName, 'Skip files larger than SIZE, such as 10M')
            [CompletionResult]::new('--type', '--type', [CompletionResultType]::ParameterName, 'Take only files of this TYPE, such as rust or py')
            [CompletionResult]::new('-0', '-0', [CompletionResultType]::ParameterName, '0')
            [CompletionResult]::new('-1', '-1', [CompletionResultType]::ParameterName, 'Huffman codes alone')
            [CompletionResult]::new('--fast', '--fast', [CompletionResultType]::ParameterName, 'Huffman codes alone')
            [CompletionResult]::new('-2', '-2', [CompletionResultType]::ParameterName, '2')
            [CompletionResult]::new('-3', '-3', [CompletionResultType]::ParameterName, '-2 to -4: LZ77 first, with rising effort (-3 is the default)')
            [CompletionResult]::new('-4', '-4', [CompletionResultType]::ParameterName, '4')
            [CompletionResult]::new('-5', '-5', [CompletionResultType]::ParameterName, '-5 to -8: Burrows-Wheeler first, in blocks of 512 KiB to 4 MiB')
            [CompletionResult]::new('-6', '-6', [CompletionResultType]::ParameterName, '6')
            [CompletionResult]::new('-7', '-7', [CompletionResultType]::ParameterName, '7')
            [CompletionResult]::new('-8', '-8', [CompletionResultType]::ParameterName, '8')
            [CompletionResult]::new('-9', '-9', [CompletionResultType]::ParameterName, 'The same in blocks of 8 MiB; a higher number means 9')
            [CompletionResult]::new('--best', '--best', [CompletionResultType]::ParameterName, 'The same in blocks of 8 MiB; a higher number means 9')
            [CompletionResult]::new('--index', '--index', [CompletionResultType]::ParameterName, 'Add an index by which `search --decompress` skips blocks (huf or zstd)')
            [CompletionResult]::new('-d', '-d', [CompletionResultType]::ParameterName, 'Decompress, as `strtool decompress` does')
            [CompletionResult]::new('--decompress', '--decompress', [CompletionResultType]::ParameterName, 'Decompress, as `strtool decompress` does')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Write to stdout, and keep every FILE')
            [CompletionResult]::new('--stdout', '--stdout', [CompletionResultType]::ParameterName, 'Write to stdout, and keep every FILE')
            [CompletionResult]::new('-f', '-f', [CompletionResultType]::ParameterName, 'Replace existing targets, and let any bytes go to or from a terminal')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Replace existing targets, and let any bytes go to or from a terminal')
            [CompletionResult]::new('-k', '-k', [CompletionResultType]::ParameterName, 'Keep each FILE (the default)')
            [CompletionResult]::new('--keep', '--keep', [CompletionResultType]::ParameterName, 'Keep each FILE (the default)')
            [CompletionResult]::new('--rm', '--rm', [CompletionResultType]::ParameterName, 'Remove each FILE once its target is safely on disk')
            [CompletionResult]::new('-r', '-r', [CompletionResultType]::ParameterName, 'Work on each file inside folders')
            [CompletionResult]::new('--recursive', '--recursive', [CompletionResultType]::ParameterName, 'Work on each file inside folders')
            [CompletionResult]::new('-t', '-t', [CompletionResultType]::ParameterName, 'Check compressed files, and write nothing')
            [CompletionResult]::new('--test', '--test', [CompletionResultType]::ParameterName, 'Check compressed files, and write nothing')
            [CompletionResult]::new('-l', '-l', [CompletionResultType]::ParameterName, 'List the sizes and ratio of compressed files')
            [CompletionResult]::new('--list', '--list', [CompletionResultType]::ParameterName, 'List the sizes and ratio of compressed files')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no warnings and no progress bar')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no warnings and no progress bar')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Report each file''s sizes on stderr')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Report each file''s sizes on stderr')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object for each file')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Store no name or time in the file, as is always done')
            [CompletionResult]::new('--no-name', '--no-name', [CompletionResultType]::ParameterName, 'Store no name or time in the file, as is always done')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Show each byte''s count and optimal code, and the tree; write no file')
            [CompletionResult]::new('--dot', '--dot', [CompletionResultType]::ParameterName, 'Draw that tree for Graphviz')
            [CompletionResult]::new('--project', '--project', [CompletionResultType]::ParameterName, 'Take the files that ripgrep would: none that are ignored or hidden')
            [CompletionResult]::new('--gitignore', '--gitignore', [CompletionResultType]::ParameterName, 'In folders, skip .git and what git would ignore')
            [CompletionResult]::new('--hidden', '--hidden', [CompletionResultType]::ParameterName, 'With --project, take hidden files too')
            [CompletionResult]::new('--type-list', '--type-list', [CompletionResultType]::ParameterName, 'List the types and their globs, and do nothing else')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'strtool;decompress' {
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'Colour the output: auto, always or never')
            [CompletionResult]::new('--memory', '--memory', [CompletionResultType]::ParameterName, 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'Write to PATH: one archive if it is named as one, and else the files joined')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'Write to PATH: one archive if it is named as one, and else the files joined')
            [CompletionResult]::new('-T', '-T ', [CompletionResultType]::ParameterName, 'The same as -j, as in zstd and xz')
            [CompletionResult]::new('--range', '--range', [CompletionResultType]::ParameterName, 'Write only LEN bytes from byte START of the content, to stdout')
            [CompletionResult]::new('-g', '-g', [CompletionResultType]::ParameterName, 'Take only paths like GLOB, or with a leading ! skip them')
            [CompletionResult]::new('--glob', '--glob', [CompletionResultType]::ParameterName, 'Take only paths like GLOB, or with a leading ! skip them')
            [CompletionResult]::new('--type-not', '--type-not', [CompletionResultType]::ParameterName, 'Skip files of this TYPE')
            [CompletionResult]::new('--max-depth', '--max-depth', [CompletionResultType]::ParameterName, 'Go at most N folders down')
            [CompletionResult]::new('--max-filesize', '--max-filesize', [CompletionResultType]::ParameterName, 'Skip files larger than SIZE, such as 10M')
            [CompletionResult]::new('--type', '--type', [CompletionResultType]::ParameterName, 'Take only files of this TYPE, such as rust or py')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Write to stdout, and keep every FILE')
            [CompletionResult]::new('--stdout', '--stdout', [CompletionResultType]::ParameterName, 'Write to stdout, and keep every FILE')
            [CompletionResult]::new('-f', '-f', [CompletionResultType]::ParameterName, 'Replace existing targets, and let any bytes go to or from a terminal')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Replace existing targets, and let any bytes go to or from a terminal')
            [CompletionResult]::new('-k', '-k', [CompletionResultType]::ParameterName, 'Keep each FILE (the default)')
            [CompletionResult]::new('--keep', '--keep', [CompletionResultType]::ParameterName, 'Keep each FILE (the default)')
            [CompletionResult]::new('--rm', '--rm', [CompletionResultType]::ParameterName, 'Remove each FILE once its target is safely on disk')
            [CompletionResult]::new('-r', '-r', [CompletionResultType]::ParameterName, 'Work on each file inside folders')
            [CompletionResult]::new('--recursive', '--recursive', [CompletionResultType]::ParameterName, 'Work on each file inside folders')
            [CompletionResult]::new('-t', '-t', [CompletionResultType]::ParameterName, 'Check compressed files, and write nothing')
            [CompletionResult]::new('--test', '--test', [CompletionResultType]::ParameterName, 'Check compressed files, and write nothing')
            [CompletionResult]::new('-l', '-l', [CompletionResultType]::ParameterName, 'List the sizes and ratio of compressed files')
            [CompletionResult]::new('--list', '--list', [CompletionResultType]::ParameterName, 'List the sizes and ratio of compressed files')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no warnings and no progress bar')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no warnings and no progress bar')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Report each file''s sizes on stderr')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Report each file''s sizes on stderr')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print one JSON object for each file')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Store no name or time in the file, as is always done')
            [CompletionResult]::new('--no-name', '--no-name', [CompletionResultType]::ParameterName, 'Store no name or time in the file, as is always done')
            [CompletionResult]::new('-x', '-x', [CompletionResultType]::ParameterName, 'Unpack the members of a tar, zip or ar archive, here or into the folder -o')
            [CompletionResult]::new('--extract', '--extract', [CompletionResultType]::ParameterName, 'Unpack the members of a tar, zip or ar archive, here or into the folder -o')
            [CompletionResult]::new('-d', '-d', [CompletionResultType]::ParameterName, 'd')
            [CompletionResult]::new('--decompress', '--decompress', [CompletionResultType]::ParameterName, 'decompress')
            [CompletionResult]::new('--project', '--project', [CompletionResultType]::ParameterName, 'Take the files that ripgrep would: none that are ignored or hidden')
            [CompletionResult]::new('--gitignore', '--gitignore', [CompletionResultType]::ParameterName, 'In folders, skip .git and what git would ignore')
            [CompletionResult]::new('--hidden', '--hidden', [CompletionResultType]::ParameterName, 'With --project, take hidden files too')
            [CompletionResult]::new('--type-list', '--type-list', [CompletionResultType]::ParameterName, 'List the types and their globs, and do nothing else')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'strtool;search' {
            [CompletionResult]::new('-e', '-e', [CompletionResultType]::ParameterName, 'Find PATTERN; may be repeated, and may start with a dash')
            [CompletionResult]::new('--regexp', '--regexp', [CompletionResultType]::ParameterName, 'Find PATTERN; may be repeated, and may start with a dash')
            [CompletionResult]::new('-f', '-f', [CompletionResultType]::ParameterName, 'Find each line of FILE')
            [CompletionResult]::new('--file', '--file', [CompletionResultType]::ParameterName, 'Find each line of FILE')
            [CompletionResult]::new('--and', '--and', [CompletionResultType]::ParameterName, 'Select only lines that also hold PATTERN (--not: that do not)')
            [CompletionResult]::new('--not', '--not', [CompletionResultType]::ParameterName, 'Select only lines that do not hold PATTERN')
            [CompletionResult]::new('--record-start', '--record-start', [CompletionResultType]::ParameterName, 'Select whole records, each from a line that matches ERE to just before the next')
            [CompletionResult]::new('-k', '-k', [CompletionResultType]::ParameterName, 'Allow K inserted, deleted or changed characters')
            [CompletionResult]::new('--max-errors', '--max-errors', [CompletionResultType]::ParameterName, 'Allow K inserted, deleted or changed characters')
            [CompletionResult]::new('--algo', '--algo', [CompletionResultType]::ParameterName, 'Search by auto, kmp, bm or naive')
            [CompletionResult]::new('-m', '-m', [CompletionResultType]::ParameterName, 'Stop each file after NUM selected lines')
            [CompletionResult]::new('--max-count', '--max-count', [CompletionResultType]::ParameterName, 'Stop each file after NUM selected lines')
            [CompletionResult]::new('--replace', '--replace', [CompletionResultType]::ParameterName, 'Print each match as TEXT, with $1 or ${name} for a group; no file changes')
            [CompletionResult]::new('-M', '-M ', [CompletionResultType]::ParameterName, 'Print a remark in place of a line that is longer than N bytes')
            [CompletionResult]::new('--max-columns', '--max-columns', [CompletionResultType]::ParameterName, 'Print a remark in place of a line that is longer than N bytes')
            [CompletionResult]::new('--label', '--label', [CompletionResultType]::ParameterName, 'Call stdin LABEL')
            [CompletionResult]::new('-C', '-C ', [CompletionResultType]::ParameterName, 'Print NUM lines around each (-A: after, -B: before)')
            [CompletionResult]::new('--context', '--context', [CompletionResultType]::ParameterName, 'Print NUM lines around each (-A: after, -B: before)')
            [CompletionResult]::new('-A', '-A ', [CompletionResultType]::ParameterName, 'Print NUM lines after each selected line')
            [CompletionResult]::new('--after-context', '--after-context', [CompletionResultType]::ParameterName, 'Print NUM lines after each selected line')
            [CompletionResult]::new('-B', '-B ', [CompletionResultType]::ParameterName, 'Print NUM lines before each selected line')
            [CompletionResult]::new('--before-context', '--before-context', [CompletionResultType]::ParameterName, 'Print NUM lines before each selected line')
            [CompletionResult]::new('--group-separator', '--group-separator', [CompletionResultType]::ParameterName, 'Print SEP between groups of lines with context [default: --]')
            [CompletionResult]::new('--include', '--include', [CompletionResultType]::ParameterName, 'Search only files named like GLOB')
            [CompletionResult]::new('--exclude', '--exclude', [CompletionResultType]::ParameterName, 'Skip files named like GLOB; the last glob that matches decides')
            [CompletionResult]::new('--exclude-from', '--exclude-from', [CompletionResultType]::ParameterName, 'Skip files named like any line of FILE')
            [CompletionResult]::new('--exclude-dir', '--exclude-dir', [CompletionResultType]::ParameterName, 'Skip folders named like GLOB')
            [CompletionResult]::new('-d', '-d', [CompletionResultType]::ParameterName, 'What to do with a folder named on the command line [default: read, an error]')
            [CompletionResult]::new('--directories', '--directories', [CompletionResultType]::ParameterName, 'What to do with a folder named on the command line [default: read, an error]')
            [CompletionResult]::new('-D', '-D ', [CompletionResultType]::ParameterName, 'What to do with a device or FIFO named on the command line [default: read]')
            [CompletionResult]::new('--devices', '--devices', [CompletionResultType]::ParameterName, 'What to do with a device or FIFO named on the command line [default: read]')
            [CompletionResult]::new('--binary-files', '--binary-files', [CompletionResultType]::ParameterName, 'How to treat a file that holds a NUL byte [default: binary, only say that it matches]')
            [CompletionResult]::new('-g', '-g', [CompletionResultType]::ParameterName, 'Take only paths like GLOB, or with a leading ! skip them')
            [CompletionResult]::new('--glob', '--glob', [CompletionResultType]::ParameterName, 'Take only paths like GLOB, or with a leading ! skip them')
            [CompletionResult]::new('-t', '-t', [CompletionResultType]::ParameterName, 'Take only files of this TYPE, such as rust or py')
            [CompletionResult]::new('--type', '--type', [CompletionResultType]::ParameterName, 'Take only files of this TYPE, such as rust or py')
            [CompletionResult]::new('--type-not', '--type-not', [CompletionResultType]::ParameterName, 'Skip files of this TYPE')
            [CompletionResult]::new('--max-depth', '--max-depth', [CompletionResultType]::ParameterName, 'Go at most N folders down')
            [CompletionResult]::new('--max-filesize', '--max-filesize', [CompletionResultType]::ParameterName, 'Skip files larger than SIZE, such as 10M')
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'Colour the output: auto, always or never')
            [CompletionResult]::new('--memory', '--memory', [CompletionResultType]::ParameterName, 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'Read files in this code page, such as windows-1252')
            [CompletionResult]::new('-E', '-E ', [CompletionResultType]::ParameterName, 'Read patterns as extended regular expressions (-G: basic, -P: Perl''s)')
            [CompletionResult]::new('--extended-regexp', '--extended-regexp', [CompletionResultType]::ParameterName, 'Read patterns as extended regular expressions (-G: basic, -P: Perl''s)')
            [CompletionResult]::new('-G', '-G ', [CompletionResultType]::ParameterName, 'Read patterns as basic regular expressions, as grep does by default')
            [CompletionResult]::new('--basic-regexp', '--basic-regexp', [CompletionResultType]::ParameterName, 'Read patterns as basic regular expressions, as grep does by default')
            [CompletionResult]::new('-P', '-P ', [CompletionResultType]::ParameterName, 'Read patterns as Perl''s regular expressions, with PCRE2')
            [CompletionResult]::new('--perl-regexp', '--perl-regexp', [CompletionResultType]::ParameterName, 'Read patterns as Perl''s regular expressions, with PCRE2')
            [CompletionResult]::new('-F', '-F ', [CompletionResultType]::ParameterName, 'Read patterns as literal text [default, but under the name grep]')
            [CompletionResult]::new('--fixed-strings', '--fixed-strings', [CompletionResultType]::ParameterName, 'Read patterns as literal text [default, but under the name grep]')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Ignore case, in any alphabet')
            [CompletionResult]::new('--ignore-case', '--ignore-case', [CompletionResultType]::ParameterName, 'Ignore case, in any alphabet')
            [CompletionResult]::new('-S', '-S ', [CompletionResultType]::ParameterName, 'Ignore case unless a pattern has a capital letter')
            [CompletionResult]::new('--smart-case', '--smart-case', [CompletionResultType]::ParameterName, 'Ignore case unless a pattern has a capital letter')
            [CompletionResult]::new('--no-ignore-case', '--no-ignore-case', [CompletionResultType]::ParameterName, 'Undo an earlier -i')
            [CompletionResult]::new('-w', '-w', [CompletionResultType]::ParameterName, 'Match only whole words')
            [CompletionResult]::new('--word-regexp', '--word-regexp', [CompletionResultType]::ParameterName, 'Match only whole words')
            [CompletionResult]::new('-x', '-x', [CompletionResultType]::ParameterName, 'Match only whole lines')
            [CompletionResult]::new('--line-regexp', '--line-regexp', [CompletionResultType]::ParameterName, 'Match only whole lines')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Select the lines that do not match')
            [CompletionResult]::new('--invert-match', '--invert-match', [CompletionResultType]::ParameterName, 'Select the lines that do not match')
            [CompletionResult]::new('--multiline', '--multiline', [CompletionResultType]::ParameterName, 'Let a match span lines: \n matches a line ending, and . does not')
            [CompletionResult]::new('--whole-file', '--whole-file', [CompletionResultType]::ParameterName, 'Judge --and and --not over each file, and not each line')
            [CompletionResult]::new('--fasta', '--fasta', [CompletionResultType]::ParameterName, 'Search the sequences of FASTA or FASTQ, in any case, and print BED')
            [CompletionResult]::new('--both-strands', '--both-strands', [CompletionResultType]::ParameterName, 'Like --fasta, with the reverse complement too, and IUPAC codes in patterns')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'Read patterns as hex bytes; implies --offsets')
            [CompletionResult]::new('-z', '-z', [CompletionResultType]::ParameterName, 'Lines end in NUL, not newline')
            [CompletionResult]::new('--null-data', '--null-data', [CompletionResultType]::ParameterName, 'Lines end in NUL, not newline')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Print line numbers')
            [CompletionResult]::new('--line-number', '--line-number', [CompletionResultType]::ParameterName, 'Print line numbers')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'Print only the matches, one a line')
            [CompletionResult]::new('--only-matching', '--only-matching', [CompletionResultType]::ParameterName, 'Print only the matches, one a line')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Print only how many lines each file has selected')
            [CompletionResult]::new('--count', '--count', [CompletionResultType]::ParameterName, 'Print only how many lines each file has selected')
            [CompletionResult]::new('-l', '-l', [CompletionResultType]::ParameterName, 'Print only the names of files with a selected line')
            [CompletionResult]::new('--files-with-matches', '--files-with-matches', [CompletionResultType]::ParameterName, 'Print only the names of files with a selected line')
            [CompletionResult]::new('-L', '-L ', [CompletionResultType]::ParameterName, 'Print only the names of files with no selected line')
            [CompletionResult]::new('--files-without-match', '--files-without-match', [CompletionResultType]::ParameterName, 'Print only the names of files with no selected line')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print nothing, and stop at the first selected line')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print nothing, and stop at the first selected line')
            [CompletionResult]::new('--diff', '--diff', [CompletionResultType]::ParameterName, 'Print what --replace would change, as a patch for `patch -p0` or `git apply -p0`')
            [CompletionResult]::new('--passthru', '--passthru', [CompletionResultType]::ParameterName, 'Print the lines that are not selected too')
            [CompletionResult]::new('--column', '--column', [CompletionResultType]::ParameterName, 'Print the column of each line''s first match, in bytes; implies -n')
            [CompletionResult]::new('--vimgrep', '--vimgrep', [CompletionResultType]::ParameterName, 'Print FILE:LINE:COLUMN:text for every match, as Vim''s quickfix list wants')
            [CompletionResult]::new('--heading', '--heading', [CompletionResultType]::ParameterName, 'Print each file''s name once, above its lines')
            [CompletionResult]::new('--offsets', '--offsets', [CompletionResultType]::ParameterName, 'Print the byte offset of every occurrence')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'Print the byte offset of each line, or with -o of each match')
            [CompletionResult]::new('--byte-offset', '--byte-offset', [CompletionResultType]::ParameterName, 'Print the byte offset of each line, or with -o of each match')
            [CompletionResult]::new('-H', '-H ', [CompletionResultType]::ParameterName, 'Print the file''s name on each line [default: with several files]')
            [CompletionResult]::new('--with-filename', '--with-filename', [CompletionResultType]::ParameterName, 'Print the file''s name on each line [default: with several files]')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print no file names on lines')
            [CompletionResult]::new('--no-filename', '--no-filename', [CompletionResultType]::ParameterName, 'Print no file names on lines')
            [CompletionResult]::new('-Z', '-Z ', [CompletionResultType]::ParameterName, 'Print a NUL after each file name')
            [CompletionResult]::new('--null', '--null', [CompletionResultType]::ParameterName, 'Print a NUL after each file name')
            [CompletionResult]::new('-T', '-T ', [CompletionResultType]::ParameterName, 'Pad numbers, and start each line''s text on a tab stop')
            [CompletionResult]::new('--initial-tab', '--initial-tab', [CompletionResultType]::ParameterName, 'Pad numbers, and start each line''s text on a tab stop')
            [CompletionResult]::new('-s', '-s', [CompletionResultType]::ParameterName, 'Say nothing of files that are missing or unreadable')
            [CompletionResult]::new('--no-messages', '--no-messages', [CompletionResultType]::ParameterName, 'Say nothing of files that are missing or unreadable')
            [CompletionResult]::new('--line-buffered', '--line-buffered', [CompletionResultType]::ParameterName, 'Write results without delay, as is always done for input from a pipe')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print JSON Lines')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Draw the tables and each alignment of --algo')
            [CompletionResult]::new('--no-group-separator', '--no-group-separator', [CompletionResultType]::ParameterName, 'Print nothing between groups of lines')
            [CompletionResult]::new('-r', '-r', [CompletionResultType]::ParameterName, 'Search folders, in name order')
            [CompletionResult]::new('--recursive', '--recursive', [CompletionResultType]::ParameterName, 'Search folders, in name order')
            [CompletionResult]::new('-R', '-R ', [CompletionResultType]::ParameterName, 'Like -r, following every symbolic link')
            [CompletionResult]::new('--dereference-recursive', '--dereference-recursive', [CompletionResultType]::ParameterName, 'Like -r, following every symbolic link')
            [CompletionResult]::new('--files', '--files', [CompletionResultType]::ParameterName, 'Take no pattern, and list the files that would be searched')
            [CompletionResult]::new('--archives', '--archives', [CompletionResultType]::ParameterName, 'Search the members of tar, zip and ar archives, nested ones too')
            [CompletionResult]::new('--decompress', '--decompress', [CompletionResultType]::ParameterName, 'Search inside gzip, zstd, xz, bzip2, lz4 and .huf files')
            [CompletionResult]::new('-a', '-a', [CompletionResultType]::ParameterName, 'The same as --binary-files=text')
            [CompletionResult]::new('--text', '--text', [CompletionResultType]::ParameterName, 'The same as --binary-files=text')
            [CompletionResult]::new('-I', '-I ', [CompletionResultType]::ParameterName, 'The same as --binary-files=without-match')
            [CompletionResult]::new('--mmap', '--mmap', [CompletionResultType]::ParameterName, 'Memory-map regular files [default with kmp, bm and naive]')
            [CompletionResult]::new('--no-mmap', '--no-mmap', [CompletionResultType]::ParameterName, 'Read files instead of mapping them, as auto does where that measures faster')
            [CompletionResult]::new('-U', '-U ', [CompletionResultType]::ParameterName, 'U')
            [CompletionResult]::new('--binary', '--binary', [CompletionResultType]::ParameterName, 'binary')
            [CompletionResult]::new('--project', '--project', [CompletionResultType]::ParameterName, 'Take the files that ripgrep would: none that are ignored or hidden')
            [CompletionResult]::new('--gitignore', '--gitignore', [CompletionResultType]::ParameterName, 'In folders, skip .git and what git would ignore')
            [CompletionResult]::new('--hidden', '--hidden', [CompletionResultType]::ParameterName, 'With --project, take hidden files too')
            [CompletionResult]::new('--type-list', '--type-list', [CompletionResultType]::ParameterName, 'List the types and their globs, and do nothing else')
            [CompletionResult]::new('--usage', '--usage', [CompletionResultType]::ParameterName, 'usage')
            [CompletionResult]::new('--raw', '--raw', [CompletionResultType]::ParameterName, 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print this help; -h alone prints a summary')
            break
        }
        'strtool;editdist' {
            [CompletionResult]::new('--unit', '--unit', [CompletionResultType]::ParameterName, 'Compare by char, byte, grapheme, word, line or token [default: char]')
            [CompletionResult]::new('--strip', '--strip', [CompletionResultType]::ParameterName, 'Compare without accents, punctuation, spaces or ends, joined by commas')
            [CompletionResult]::new('--metric', '--metric', [CompletionResultType]::ParameterName, 'levenshtein, indel, osa, damerau, hamming, jaro, jaro-winkler or tfidf')
            [CompletionResult]::new('--costs', '--costs', [CompletionResultType]::ParameterName, 'The costs of insert, delete, substitute and swap')
            [CompletionResult]::new('-k', '-k', [CompletionResultType]::ParameterName, 'Give no result over K edits, and stop once that is certain')
            [CompletionResult]::new('--max', '--max', [CompletionResultType]::ParameterName, 'Give no result over K edits, and stop once that is certain')
            [CompletionResult]::new('--min-similarity', '--min-similarity', [CompletionResultType]::ParameterName, 'Give no result under S, from 0 to 1; print and rank by similarity')
            [CompletionResult]::new('--pairs', '--pairs', [CompletionResultType]::ParameterName, 'Add the distance to each line A⇥B of FILE')
            [CompletionResult]::new('--nearest', '--nearest', [CompletionResultType]::ParameterName, 'Find the line of LIST that is nearest to each query')
            [CompletionResult]::new('--top', '--top', [CompletionResultType]::ParameterName, 'With --nearest or --join, find the N nearest')
            [CompletionResult]::new('--min-margin', '--min-margin', [CompletionResultType]::ParameterName, 'Give no partner unless its score leads the next best by M')
            [CompletionResult]::new('--same', '--same', [CompletionResultType]::ParameterName, 'Match only rows whose cells in this column are equal')
            [CompletionResult]::new('--column', '--column', [CompletionResultType]::ParameterName, 'Read lists as tables, and take this column: a name or a number')
            [CompletionResult]::new('--separator', '--separator', [CompletionResultType]::ParameterName, 'What stands between cells [default: detected]')
            [CompletionResult]::new('--quote', '--quote', [CompletionResultType]::ParameterName, 'How cells are quoted: double, backslash, single or none [default: detected]')
            [CompletionResult]::new('--sheet', '--sheet', [CompletionResultType]::ParameterName, 'The sheet of an .xlsx or .ods workbook [default: the only one with cells]')
            [CompletionResult]::new('--comment', '--comment', [CompletionResultType]::ParameterName, 'Skip lines that start with PREFIX, and all from a space and PREFIX on')
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'Colour the output: auto, always or never')
            [CompletionResult]::new('--memory', '--memory', [CompletionResultType]::ParameterName, 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'Read files in this code page, such as windows-1252')
            [CompletionResult]::new('-f', '-f', [CompletionResultType]::ParameterName, 'Compare the files that the arguments name (- is stdin)')
            [CompletionResult]::new('--files', '--files', [CompletionResultType]::ParameterName, 'Compare the files that the arguments name (- is stdin)')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Ignore case')
            [CompletionResult]::new('--ignore-case', '--ignore-case', [CompletionResultType]::ParameterName, 'Ignore case')
            [CompletionResult]::new('--normalize', '--normalize', [CompletionResultType]::ParameterName, 'Compose accents first (Unicode NFC)')
            [CompletionResult]::new('--fasta', '--fasta', [CompletionResultType]::ParameterName, 'With -f: compare the sequences of FASTA or FASTQ files')
            [CompletionResult]::new('--sort-words', '--sort-words', [CompletionResultType]::ParameterName, 'Compare with the words sorted, and joined by one space')
            [CompletionResult]::new('--similarity', '--similarity', [CompletionResultType]::ParameterName, 'Print 1 - distance / the greatest distance that the lengths allow')
            [CompletionResult]::new('--rate', '--rate', [CompletionResultType]::ParameterName, 'Print distance / length of A')
            [CompletionResult]::new('--script', '--script', [CompletionResultType]::ParameterName, 'Print the edits: EDIT, POS_A, POS_B, FROM, TO')
            [CompletionResult]::new('--align', '--align', [CompletionResultType]::ParameterName, 'Print both texts, lined up')
            [CompletionResult]::new('--diff', '--diff', [CompletionResultType]::ParameterName, 'Print a shortest unified diff of two files, for patch')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Draw the table and the cheapest path through it')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print JSON Lines')
            [CompletionResult]::new('--join', '--join', [CompletionResultType]::ParameterName, 'Print each row of the table LEFT beside its nearest row of RIGHT')
            [CompletionResult]::new('--uniq', '--uniq', [CompletionResultType]::ParameterName, 'Print each line that is out of reach of all printed before it')
            [CompletionResult]::new('--clusters', '--clusters', [CompletionResultType]::ParameterName, 'Add a number that rows in reach of each other share')
            [CompletionResult]::new('--one-to-one', '--one-to-one', [CompletionResultType]::ParameterName, 'With --join, give no row of RIGHT twice; the best pairs go first')
            [CompletionResult]::new('--ids', '--ids', [CompletionResultType]::ParameterName, 'With -f --total, pair lines by ID: `ID text` or `text (ID)`')
            [CompletionResult]::new('--quote-formulas', '--quote-formulas', [CompletionResultType]::ParameterName, 'Put '' before a printed cell that a spreadsheet would run')
            [CompletionResult]::new('--total', '--total', [CompletionResultType]::ParameterName, 'Sum over all --pairs, or all lines of two files; --rate divides by A''s length')
            [CompletionResult]::new('--header', '--header', [CompletionResultType]::ParameterName, 'The first row is a header; a column''s name implies this')
            [CompletionResult]::new('--raw', '--raw', [CompletionResultType]::ParameterName, 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'strtool;lcs' {
            [CompletionResult]::new('--unit', '--unit', [CompletionResultType]::ParameterName, 'Compare by char, byte, grapheme, word, line or token [default: char]')
            [CompletionResult]::new('--min-length', '--min-length', [CompletionResultType]::ParameterName, 'Find every run of at least N units that two inputs share')
            [CompletionResult]::new('--max-files', '--max-files', [CompletionResultType]::ParameterName, 'Ignore what stands in more than M files [default: 20]')
            [CompletionResult]::new('--base', '--base', [CompletionResultType]::ParameterName, 'Ignore what stands in FILE, such as a licence or a template')
            [CompletionResult]::new('-g', '-g', [CompletionResultType]::ParameterName, 'Take only paths like GLOB, or with a leading ! skip them')
            [CompletionResult]::new('--glob', '--glob', [CompletionResultType]::ParameterName, 'Take only paths like GLOB, or with a leading ! skip them')
            [CompletionResult]::new('-t', '-t', [CompletionResultType]::ParameterName, 'Take only files of this TYPE, such as rust or py')
            [CompletionResult]::new('--type', '--type', [CompletionResultType]::ParameterName, 'Take only files of this TYPE, such as rust or py')
            [CompletionResult]::new('--type-not', '--type-not', [CompletionResultType]::ParameterName, 'Skip files of this TYPE')
            [CompletionResult]::new('--max-depth', '--max-depth', [CompletionResultType]::ParameterName, 'Go at most N folders down')
            [CompletionResult]::new('--max-filesize', '--max-filesize', [CompletionResultType]::ParameterName, 'Skip files larger than SIZE, such as 10M')
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'Colour the output: auto, always or never')
            [CompletionResult]::new('--memory', '--memory', [CompletionResultType]::ParameterName, 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'Read files in this code page, such as windows-1252')
            [CompletionResult]::new('-f', '-f', [CompletionResultType]::ParameterName, 'Compare the files that the arguments name (- is stdin)')
            [CompletionResult]::new('--files', '--files', [CompletionResultType]::ParameterName, 'Compare the files that the arguments name (- is stdin)')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Ignore case')
            [CompletionResult]::new('--ignore-case', '--ignore-case', [CompletionResultType]::ParameterName, 'Ignore case')
            [CompletionResult]::new('--normalize', '--normalize', [CompletionResultType]::ParameterName, 'Compose accents first (Unicode NFC)')
            [CompletionResult]::new('--fasta', '--fasta', [CompletionResultType]::ParameterName, 'With -f: compare the sequences of FASTA or FASTQ files')
            [CompletionResult]::new('--all', '--all', [CompletionResultType]::ParameterName, 'Find every distinct longest substring, not only the first in A')
            [CompletionResult]::new('--subsequence', '--subsequence', [CompletionResultType]::ParameterName, 'Find a longest common subsequence of two inputs, which may have gaps')
            [CompletionResult]::new('--both-strands', '--both-strands', [CompletionResultType]::ParameterName, 'For two FASTA files: match B''s reverse complement too')
            [CompletionResult]::new('--copies', '--copies', [CompletionResultType]::ParameterName, 'Print each two files that share --min-length tokens, and how much of each that is')
            [CompletionResult]::new('--length', '--length', [CompletionResultType]::ParameterName, 'Print only the length, in units')
            [CompletionResult]::new('--positions', '--positions', [CompletionResultType]::ParameterName, 'Print the length, and the first position in each input')
            [CompletionResult]::new('--passages', '--passages', [CompletionResultType]::ParameterName, 'With -f and --min-length: print FILE_A:LINE, FILE_B:LINE, LENGTH, TEXT')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Draw the table, or for more than two inputs their sorted suffixes')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print JSON Lines')
            [CompletionResult]::new('--project', '--project', [CompletionResultType]::ParameterName, 'Take the files that ripgrep would: none that are ignored or hidden')
            [CompletionResult]::new('--gitignore', '--gitignore', [CompletionResultType]::ParameterName, 'In folders, skip .git and what git would ignore')
            [CompletionResult]::new('--hidden', '--hidden', [CompletionResultType]::ParameterName, 'With --project, take hidden files too')
            [CompletionResult]::new('--type-list', '--type-list', [CompletionResultType]::ParameterName, 'List the types and their globs, and do nothing else')
            [CompletionResult]::new('--raw', '--raw', [CompletionResultType]::ParameterName, 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'strtool;cyk' {
            [CompletionResult]::new('--trees', '--trees', [CompletionResultType]::ParameterName, 'Print up to N parses')
            [CompletionResult]::new('--extract', '--extract', [CompletionResultType]::ParameterName, 'Print the text under each outermost node of RULE, and exit 0 if there is any')
            [CompletionResult]::new('--field', '--field', [CompletionResultType]::ParameterName, 'With --extract, print the first RULE in each node as a cell of a row')
            [CompletionResult]::new('--generate', '--generate', [CompletionResultType]::ParameterName, 'Print N random sentences, which between them use every rule that they can')
            [CompletionResult]::new('--seed', '--seed', [CompletionResultType]::ParameterName, 'Which sentences --generate prints')
            [CompletionResult]::new('--max-length', '--max-length', [CompletionResultType]::ParameterName, 'The most tokens of a sentence that --ambiguous tries')
            [CompletionResult]::new('--with', '--with', [CompletionResultType]::ParameterName, 'More rules, for names that are undefined or left to prose; may be repeated')
            [CompletionResult]::new('--start', '--start', [CompletionResultType]::ParameterName, 'The start symbol [default: the notation''s own, or the first rule''s]')
            [CompletionResult]::new('--notation', '--notation', [CompletionResultType]::ParameterName, 'arrow, bnf, ebnf, abnf, gbnf, iso, antlr or lark [default: by extension, else by content]')
            [CompletionResult]::new('--tokens', '--tokens', [CompletionResultType]::ParameterName, 'Read input by word, char or byte, or lex it into tokens [default: as the terminals suggest]')
            [CompletionResult]::new('--skip', '--skip', [CompletionResultType]::ParameterName, 'Drop what this token rule matches, such as comments')
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'Colour the output: auto, always or never')
            [CompletionResult]::new('--memory', '--memory', [CompletionResultType]::ParameterName, 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'Read files in this code page, such as windows-1252')
            [CompletionResult]::new('-f', '-f', [CompletionResultType]::ParameterName, 'Each INPUT names a file, which is checked whole')
            [CompletionResult]::new('--files', '--files', [CompletionResultType]::ParameterName, 'Each INPUT names a file, which is checked whole')
            [CompletionResult]::new('--tree', '--tree', [CompletionResultType]::ParameterName, 'Print one parse, as (S (NP john) (VP runs))')
            [CompletionResult]::new('--count', '--count', [CompletionResultType]::ParameterName, 'Print the exact number of parses, or "infinite"')
            [CompletionResult]::new('--best', '--best', [CompletionResultType]::ParameterName, 'Print the probability and the tree of a PCFG''s likeliest parse')
            [CompletionResult]::new('--filter', '--filter', [CompletionResultType]::ParameterName, 'Print the accepted inputs, and exit 0 if there are any')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Print the rejected inputs instead')
            [CompletionResult]::new('--invert-match', '--invert-match', [CompletionResultType]::ParameterName, 'Print the rejected inputs instead')
            [CompletionResult]::new('--compact', '--compact', [CompletionResultType]::ParameterName, 'Leave out each node whose only child is a node')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Show how CYK fills its triangular table')
            [CompletionResult]::new('--pretty', '--pretty', [CompletionResultType]::ParameterName, 'Draw trees with a line for each node')
            [CompletionResult]::new('--dot', '--dot', [CompletionResultType]::ParameterName, 'Draw trees for Graphviz')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print JSON Lines, an object for each result')
            [CompletionResult]::new('--check', '--check', [CompletionResultType]::ParameterName, 'Print the rules as they were read, and undefined or useless symbols')
            [CompletionResult]::new('--cnf', '--cnf', [CompletionResultType]::ParameterName, 'Print the grammar in Chomsky normal form')
            [CompletionResult]::new('--ambiguous', '--ambiguous', [CompletionResultType]::ParameterName, 'Print a shortest sentence that has two parses, and both trees')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Match keywords of several letters, such as ''SELECT'', in any case')
            [CompletionResult]::new('--ignore-case', '--ignore-case', [CompletionResultType]::ParameterName, 'Match keywords of several letters, such as ''SELECT'', in any case')
            [CompletionResult]::new('--general', '--general', [CompletionResultType]::ParameterName, 'Allow rules such as Xa -> aX, if none shortens the string')
            [CompletionResult]::new('--raw', '--raw', [CompletionResultType]::ParameterName, 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'strtool;trie' {
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'Colour the output: auto, always or never')
            [CompletionResult]::new('--memory', '--memory', [CompletionResultType]::ParameterName, 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'Read files in this code page, such as windows-1252')
            [CompletionResult]::new('--raw', '--raw', [CompletionResultType]::ParameterName, 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('index', 'index', [CompletionResultType]::ParameterValue, 'Write an index of key lists, or of the words or substrings of files')
            [CompletionResult]::new('build', 'build', [CompletionResultType]::ParameterValue, 'Write an index of key lists, or of the words or substrings of files')
            [CompletionResult]::new('get', 'get', [CompletionResultType]::ParameterValue, 'Print each key that is in the index, with its value')
            [CompletionResult]::new('prefix', 'prefix', [CompletionResultType]::ParameterValue, 'Print the keys that start with a prefix, in byte order')
            [CompletionResult]::new('longest', 'longest', [CompletionResultType]::ParameterValue, 'Print the longest key that each text starts with')
            [CompletionResult]::new('fuzzy', 'fuzzy', [CompletionResultType]::ParameterValue, 'Print the keys within a few edits of each word')
            [CompletionResult]::new('find', 'find', [CompletionResultType]::ParameterValue, 'Print the lines in which a word or substring occurs, as grep -Hn would')
            [CompletionResult]::new('add', 'add', [CompletionResultType]::ParameterValue, 'Add keys to an index, or replace their values')
            [CompletionResult]::new('remove', 'remove', [CompletionResultType]::ParameterValue, 'Remove keys from an index')
            [CompletionResult]::new('update', 'update', [CompletionResultType]::ParameterValue, 'Bring an index of words or suffixes up to date with its files and folders')
            [CompletionResult]::new('list', 'list', [CompletionResultType]::ParameterValue, 'Print all entries in byte order, or draw the trie')
            [CompletionResult]::new('info', 'info', [CompletionResultType]::ParameterValue, 'Print the kind of an index and its sizes')
            [CompletionResult]::new('check', 'check', [CompletionResultType]::ParameterValue, 'Check every byte of an index against its checksums')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'strtool;trie;index' {
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'Write the index to this file')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'Write the index to this file')
            [CompletionResult]::new('--column', '--column', [CompletionResultType]::ParameterName, 'Read lists as tables, and take this column: a name or a number')
            [CompletionResult]::new('--separator', '--separator', [CompletionResultType]::ParameterName, 'What stands between cells [default: detected]')
            [CompletionResult]::new('--quote', '--quote', [CompletionResultType]::ParameterName, 'How cells are quoted: double, backslash, single or none [default: detected]')
            [CompletionResult]::new('--sheet', '--sheet', [CompletionResultType]::ParameterName, 'The sheet of an .xlsx or .ods workbook [default: the only one with cells]')
            [CompletionResult]::new('--comment', '--comment', [CompletionResultType]::ParameterName, 'Skip lines that start with PREFIX, and all from a space and PREFIX on')
            [CompletionResult]::new('-g', '-g', [CompletionResultType]::ParameterName, 'Take only paths like GLOB, or with a leading ! skip them')
            [CompletionResult]::new('--glob', '--glob', [CompletionResultType]::ParameterName, 'Take only paths like GLOB, or with a leading ! skip them')
            [CompletionResult]::new('-t', '-t', [CompletionResultType]::ParameterName, 'Take only files of this TYPE, such as rust or py')
            [CompletionResult]::new('--type', '--type', [CompletionResultType]::ParameterName, 'Take only files of this TYPE, such as rust or py')
            [CompletionResult]::new('--type-not', '--type-not', [CompletionResultType]::ParameterName, 'Skip files of this TYPE')
            [CompletionResult]::new('--max-depth', '--max-depth', [CompletionResultType]::ParameterName, 'Go at most N folders down')
            [CompletionResult]::new('--max-filesize', '--max-filesize', [CompletionResultType]::ParameterName, 'Skip files larger than SIZE, such as 10M')
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'Colour the output: auto, always or never')
            [CompletionResult]::new('--memory', '--memory', [CompletionResultType]::ParameterName, 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'Read files in this code page, such as windows-1252')
            [CompletionResult]::new('-f', '-f', [CompletionResultType]::ParameterName, 'Replace an existing index')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Replace an existing index')
            [CompletionResult]::new('--words', '--words', [CompletionResultType]::ParameterName, 'Index every word, as grep -w sees them, with where it occurs')
            [CompletionResult]::new('--suffixes', '--suffixes', [CompletionResultType]::ParameterName, 'Index every substring')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Ignore case in every query')
            [CompletionResult]::new('--ignore-case', '--ignore-case', [CompletionResultType]::ParameterName, 'Ignore case in every query')
            [CompletionResult]::new('--decompress', '--decompress', [CompletionResultType]::ParameterName, 'Index what gzip, zstd, xz, bzip2, lz4 and .huf files hold; key lists need no such option')
            [CompletionResult]::new('--header', '--header', [CompletionResultType]::ParameterName, 'The first row is a header; a column''s name implies this')
            [CompletionResult]::new('--project', '--project', [CompletionResultType]::ParameterName, 'Take the files that ripgrep would: none that are ignored or hidden')
            [CompletionResult]::new('--gitignore', '--gitignore', [CompletionResultType]::ParameterName, 'In folders, skip .git and what git would ignore')
            [CompletionResult]::new('--hidden', '--hidden', [CompletionResultType]::ParameterName, 'With --project, take hidden files too')
            [CompletionResult]::new('--type-list', '--type-list', [CompletionResultType]::ParameterName, 'List the types and their globs, and do nothing else')
            [CompletionResult]::new('--raw', '--raw', [CompletionResultType]::ParameterName, 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'strtool;trie;build' {
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'Write the index to this file')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'Write the index to this file')
            [CompletionResult]::new('--column', '--column', [CompletionResultType]::ParameterName, 'Read lists as tables, and take this column: a name or a number')
            [CompletionResult]::new('--separator', '--separator', [CompletionResultType]::ParameterName, 'What stands between cells [default: detected]')
            [CompletionResult]::new('--quote', '--quote', [CompletionResultType]::ParameterName, 'How cells are quoted: double, backslash, single or none [default: detected]')
            [CompletionResult]::new('--sheet', '--sheet', [CompletionResultType]::ParameterName, 'The sheet of an .xlsx or .ods workbook [default: the only one with cells]')
            [CompletionResult]::new('--comment', '--comment', [CompletionResultType]::ParameterName, 'Skip lines that start with PREFIX, and all from a space and PREFIX on')
            [CompletionResult]::new('-g', '-g', [CompletionResultType]::ParameterName, 'Take only paths like GLOB, or with a leading ! skip them')
            [CompletionResult]::new('--glob', '--glob', [CompletionResultType]::ParameterName, 'Take only paths like GLOB, or with a leading ! skip them')
            [CompletionResult]::new('-t', '-t', [CompletionResultType]::ParameterName, 'Take only files of this TYPE, such as rust or py')
            [CompletionResult]::new('--type', '--type', [CompletionResultType]::ParameterName, 'Take only files of this TYPE, such as rust or py')
            [CompletionResult]::new('--type-not', '--type-not', [CompletionResultType]::ParameterName, 'Skip files of this TYPE')
            [CompletionResult]::new('--max-depth', '--max-depth', [CompletionResultType]::ParameterName, 'Go at most N folders down')
            [CompletionResult]::new('--max-filesize', '--max-filesize', [CompletionResultType]::ParameterName, 'Skip files larger than SIZE, such as 10M')
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'Colour the output: auto, always or never')
            [CompletionResult]::new('--memory', '--memory', [CompletionResultType]::ParameterName, 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'Read files in this code page, such as windows-1252')
            [CompletionResult]::new('-f', '-f', [CompletionResultType]::ParameterName, 'Replace an existing index')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Replace an existing index')
            [CompletionResult]::new('--words', '--words', [CompletionResultType]::ParameterName, 'Index every word, as grep -w sees them, with where it occurs')
            [CompletionResult]::new('--suffixes', '--suffixes', [CompletionResultType]::ParameterName, 'Index every substring')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Ignore case in every query')
            [CompletionResult]::new('--ignore-case', '--ignore-case', [CompletionResultType]::ParameterName, 'Ignore case in every query')
            [CompletionResult]::new('--decompress', '--decompress', [CompletionResultType]::ParameterName, 'Index what gzip, zstd, xz, bzip2, lz4 and .huf files hold; key lists need no such option')
            [CompletionResult]::new('--header', '--header', [CompletionResultType]::ParameterName, 'The first row is a header; a column''s name implies this')
            [CompletionResult]::new('--project', '--project', [CompletionResultType]::ParameterName, 'Take the files that ripgrep would: none that are ignored or hidden')
            [CompletionResult]::new('--gitignore', '--gitignore', [CompletionResultType]::ParameterName, 'In folders, skip .git and what git would ignore')
            [CompletionResult]::new('--hidden', '--hidden', [CompletionResultType]::ParameterName, 'With --project, take hidden files too')
            [CompletionResult]::new('--type-list', '--type-list', [CompletionResultType]::ParameterName, 'List the types and their globs, and do nothing else')
            [CompletionResult]::new('--raw', '--raw', [CompletionResultType]::ParameterName, 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'strtool;trie;get' {
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'Colour the output: auto, always or never')
            [CompletionResult]::new('--memory', '--memory', [CompletionResultType]::ParameterName, 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'Read files in this code page, such as windows-1252')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print JSON Lines, one object a result')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Print the absent keys instead')
            [CompletionResult]::new('--invert', '--invert', [CompletionResultType]::ParameterName, 'Print the absent keys instead')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Trace each look-up through the compressed trie')
            [CompletionResult]::new('--raw', '--raw', [CompletionResultType]::ParameterName, 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'strtool;trie;prefix' {
            [CompletionResult]::new('-m', '-m', [CompletionResultType]::ParameterName, 'Stop after N keys')
            [CompletionResult]::new('--max-count', '--max-count', [CompletionResultType]::ParameterName, 'Stop after N keys')
            [CompletionResult]::new('--top', '--top', [CompletionResultType]::ParameterName, 'Print the N keys with the greatest numeric values, greatest first')
            [CompletionResult]::new('-k', '-k', [CompletionResultType]::ParameterName, 'Allow up to K edits in the prefix, and print the nearest keys first')
            [CompletionResult]::new('--max-errors', '--max-errors', [CompletionResultType]::ParameterName, 'Allow up to K edits in the prefix, and print the nearest keys first')
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'Colour the output: auto, always or never')
            [CompletionResult]::new('--memory', '--memory', [CompletionResultType]::ParameterName, 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'Read files in this code page, such as windows-1252')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print JSON Lines, one object a result')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Print only how many there are')
            [CompletionResult]::new('--count', '--count', [CompletionResultType]::ParameterName, 'Print only how many there are')
            [CompletionResult]::new('--swaps', '--swaps', [CompletionResultType]::ParameterName, 'With -k, count two swapped neighbours as one edit')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Draw the compressed trie of these keys')
            [CompletionResult]::new('--dot', '--dot', [CompletionResultType]::ParameterName, 'Draw that trie for Graphviz')
            [CompletionResult]::new('--raw', '--raw', [CompletionResultType]::ParameterName, 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'strtool;trie;longest' {
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'Colour the output: auto, always or never')
            [CompletionResult]::new('--memory', '--memory', [CompletionResultType]::ParameterName, 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'Read files in this code page, such as windows-1252')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print JSON Lines, one object a result')
            [CompletionResult]::new('--raw', '--raw', [CompletionResultType]::ParameterName, 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'strtool;trie;fuzzy' {
            [CompletionResult]::new('-k', '-k', [CompletionResultType]::ParameterName, 'Allow up to K edits [default: 1, or 2 with --typos]')
            [CompletionResult]::new('--max-errors', '--max-errors', [CompletionResultType]::ParameterName, 'Allow up to K edits [default: 1, or 2 with --typos]')
            [CompletionResult]::new('--top', '--top', [CompletionResultType]::ParameterName, 'Keep the N nearest keys; among equals, those with the greatest values')
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'Colour the output: auto, always or never')
            [CompletionResult]::new('--memory', '--memory', [CompletionResultType]::ParameterName, 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'Read files in this code page, such as windows-1252')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print JSON Lines, one object a result')
            [CompletionResult]::new('--typos', '--typos', [CompletionResultType]::ParameterName, 'Put first the keys that were likeliest meant; implies --swaps')
            [CompletionResult]::new('--swaps', '--swaps', [CompletionResultType]::ParameterName, 'Count two swapped neighbours as one edit')
            [CompletionResult]::new('--raw', '--raw', [CompletionResultType]::ParameterName, 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'strtool;trie;find' {
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'Colour the output: auto, always or never')
            [CompletionResult]::new('--memory', '--memory', [CompletionResultType]::ParameterName, 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'Read files in this code page, such as windows-1252')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print JSON Lines, one object a result')
            [CompletionResult]::new('--offsets', '--offsets', [CompletionResultType]::ParameterName, 'Print FILE:OFFSET for each occurrence, in stored bytes')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Print only the total of occurrences')
            [CompletionResult]::new('--count', '--count', [CompletionResultType]::ParameterName, 'Print only the total of occurrences')
            [CompletionResult]::new('-a', '-a', [CompletionResultType]::ParameterName, 'Print the lines of binary files too')
            [CompletionResult]::new('--text', '--text', [CompletionResultType]::ParameterName, 'Print the lines of binary files too')
            [CompletionResult]::new('--raw', '--raw', [CompletionResultType]::ParameterName, 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'strtool;trie;add' {
            [CompletionResult]::new('--column', '--column', [CompletionResultType]::ParameterName, 'Read lists as tables, and take this column: a name or a number')
            [CompletionResult]::new('--separator', '--separator', [CompletionResultType]::ParameterName, 'What stands between cells [default: detected]')
            [CompletionResult]::new('--quote', '--quote', [CompletionResultType]::ParameterName, 'How cells are quoted: double, backslash, single or none [default: detected]')
            [CompletionResult]::new('--sheet', '--sheet', [CompletionResultType]::ParameterName, 'The sheet of an .xlsx or .ods workbook [default: the only one with cells]')
            [CompletionResult]::new('--comment', '--comment', [CompletionResultType]::ParameterName, 'Skip lines that start with PREFIX, and all from a space and PREFIX on')
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'Colour the output: auto, always or never')
            [CompletionResult]::new('--memory', '--memory', [CompletionResultType]::ParameterName, 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'Read files in this code page, such as windows-1252')
            [CompletionResult]::new('--header', '--header', [CompletionResultType]::ParameterName, 'The first row is a header; a column''s name implies this')
            [CompletionResult]::new('--raw', '--raw', [CompletionResultType]::ParameterName, 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'strtool;trie;remove' {
            [CompletionResult]::new('--column', '--column', [CompletionResultType]::ParameterName, 'Read lists as tables, and take this column: a name or a number')
            [CompletionResult]::new('--separator', '--separator', [CompletionResultType]::ParameterName, 'What stands between cells [default: detected]')
            [CompletionResult]::new('--quote', '--quote', [CompletionResultType]::ParameterName, 'How cells are quoted: double, backslash, single or none [default: detected]')
            [CompletionResult]::new('--sheet', '--sheet', [CompletionResultType]::ParameterName, 'The sheet of an .xlsx or .ods workbook [default: the only one with cells]')
            [CompletionResult]::new('--comment', '--comment', [CompletionResultType]::ParameterName, 'Skip lines that start with PREFIX, and all from a space and PREFIX on')
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'Colour the output: auto, always or never')
            [CompletionResult]::new('--memory', '--memory', [CompletionResultType]::ParameterName, 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'Read files in this code page, such as windows-1252')
            [CompletionResult]::new('--header', '--header', [CompletionResultType]::ParameterName, 'The first row is a header; a column''s name implies this')
            [CompletionResult]::new('--raw', '--raw', [CompletionResultType]::ParameterName, 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'strtool;trie;update' {
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'Colour the output: auto, always or never')
            [CompletionResult]::new('--memory', '--memory', [CompletionResultType]::ParameterName, 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'Read files in this code page, such as windows-1252')
            [CompletionResult]::new('--raw', '--raw', [CompletionResultType]::ParameterName, 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'strtool;trie;list' {
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'Colour the output: auto, always or never')
            [CompletionResult]::new('--memory', '--memory', [CompletionResultType]::ParameterName, 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'Read files in this code page, such as windows-1252')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print JSON Lines, one object a result')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Draw the compressed trie of these keys')
            [CompletionResult]::new('--dot', '--dot', [CompletionResultType]::ParameterName, 'Draw that trie for Graphviz')
            [CompletionResult]::new('--raw', '--raw', [CompletionResultType]::ParameterName, 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'strtool;trie;info' {
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'Colour the output: auto, always or never')
            [CompletionResult]::new('--memory', '--memory', [CompletionResultType]::ParameterName, 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'Read files in this code page, such as windows-1252')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print JSON Lines, one object a result')
            [CompletionResult]::new('--raw', '--raw', [CompletionResultType]::ParameterName, 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'strtool;trie;check' {
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'Colour the output: auto, always or never')
            [CompletionResult]::new('--memory', '--memory', [CompletionResultType]::ParameterName, 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'Read files in this code page, such as windows-1252')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Print JSON Lines, one object a result')
            [CompletionResult]::new('--raw', '--raw', [CompletionResultType]::ParameterName, 'Read bytes as stored: no byte-order mark, UTF-16, CRLF or unpacking')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'strtool;trie;help' {
            [CompletionResult]::new('index', 'index', [CompletionResultType]::ParameterValue, 'Write an index of key lists, or of the words or substrings of files')
            [CompletionResult]::new('get', 'get', [CompletionResultType]::ParameterValue, 'Print each key that is in the index, with its value')
            [CompletionResult]::new('prefix', 'prefix', [CompletionResultType]::ParameterValue, 'Print the keys that start with a prefix, in byte order')
            [CompletionResult]::new('longest', 'longest', [CompletionResultType]::ParameterValue, 'Print the longest key that each text starts with')
            [CompletionResult]::new('fuzzy', 'fuzzy', [CompletionResultType]::ParameterValue, 'Print the keys within a few edits of each word')
            [CompletionResult]::new('find', 'find', [CompletionResultType]::ParameterValue, 'Print the lines in which a word or substring occurs, as grep -Hn would')
            [CompletionResult]::new('add', 'add', [CompletionResultType]::ParameterValue, 'Add keys to an index, or replace their values')
            [CompletionResult]::new('remove', 'remove', [CompletionResultType]::ParameterValue, 'Remove keys from an index')
            [CompletionResult]::new('update', 'update', [CompletionResultType]::ParameterValue, 'Bring an index of words or suffixes up to date with its files and folders')
            [CompletionResult]::new('list', 'list', [CompletionResultType]::ParameterValue, 'Print all entries in byte order, or draw the trie')
            [CompletionResult]::new('info', 'info', [CompletionResultType]::ParameterValue, 'Print the kind of an index and its sizes')
            [CompletionResult]::new('check', 'check', [CompletionResultType]::ParameterValue, 'Check every byte of an index against its checksums')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'strtool;trie;help;index' {
            break
        }
        'strtool;trie;help;get' {
            break
        }
        'strtool;trie;help;prefix' {
            break
        }
        'strtool;trie;help;longest' {
            break
        }
        'strtool;trie;help;fuzzy' {
            break
        }
        'strtool;trie;help;find' {
            break
        }
        'strtool;trie;help;add' {
            break
        }
        'strtool;trie;help;remove' {
            break
        }
        'strtool;trie;help;update' {
            break
        }
        'strtool;trie;help;list' {
            break
        }
        'strtool;trie;help;info' {
            break
        }
        'strtool;trie;help;check' {
            break
        }
        'strtool;trie;help;help' {
            break
        }
        'strtool;completions' {
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'Colour the output: auto, always or never')
            [CompletionResult]::new('--memory', '--memory', [CompletionResultType]::ParameterName, 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'strtool;man' {
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Use N threads [default: all cores]')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'Colour the output: auto, always or never')
            [CompletionResult]::new('--memory', '--memory', [CompletionResultType]::ParameterName, 'Let a zstd window or an xz dictionary take SIZE, such as 1G [default: 128M]')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'strtool;help' {
            [CompletionResult]::new('compress', 'compress', [CompletionResultType]::ParameterValue, 'Compress files with Huffman codes, after LZ77 or Burrows-Wheeler')
            [CompletionResult]::new('decompress', 'decompress', [CompletionResultType]::ParameterValue, 'Restore compressed files')
            [CompletionResult]::new('search', 'search', [CompletionResultType]::ParameterValue, 'Find text or regular expressions, as grep does')
            [CompletionResult]::new('editdist', 'editdist', [CompletionResultType]::ParameterValue, 'Count the edits that turn one text into another')
            [CompletionResult]::new('lcs', 'lcs', [CompletionResultType]::ParameterValue, 'Find the longest substring that texts share')
            [CompletionResult]::new('cyk', 'cyk', [CompletionResultType]::ParameterValue, 'Check text against a grammar')
            [CompletionResult]::new('trie', 'trie', [CompletionResultType]::ParameterValue, 'Build and query an index of keys, words or substrings')
            [CompletionResult]::new('completions', 'completions', [CompletionResultType]::ParameterValue, 'Print a completion script for a shell')
            [CompletionResult]::new('man', 'man', [CompletionResultType]::ParameterValue, 'Print a manual page')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'strtool;help;compress' {
            break
        }
        'strtool;help;decompress' {
            break
        }
        'strtool;help;search' {
            break
        }
        'strtool;help;editdist' {
            break
        }
        'strtool;help;lcs' {
            break
        }
        'strtool;help;cyk' {
            break
        }
        'strtool;help;trie' {
            break
        }
        'strtool;help;completions' {
            break
        }
        'strtool;help;man' {
            break
        }
        'strtool;help;help' {
            break
        }
    })

    $completions.Where{ $_.CompletionText -like "$wordToComplete*" } |
        Sort-Object -Property ListItemText
}
