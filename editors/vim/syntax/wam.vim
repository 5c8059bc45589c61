" Assembly for the WAM, LAM, GAM and PAM.
" Generated from the instruction table by testsuite/tests/formats/editors.rs.
if exists("b:current_syntax")
  finish
endif

syntax case match
syntax match wamOtherInstruction /\%(^\s\+\|:\s\+\)\@80<=\l[[:alnum:]_-]*\>\%(\s*:\)\@!/
syntax case ignore
syntax match wamMnemonic /\<\%(unify[-_]\=void\|unify[-_]\=variable\|unify[-_]\=value\|unify[-_]\=structure\|unify[-_]\=local[-_]\=value\|unify[-_]\=list\|unify[-_]\=constant\|try[-_]\=single\|try[-_]\=me[-_]\=else\|try\|trust[-_]\=me\|trust\|trim\|total\|throw\|test[-_]\=type\|test[-_]\=order\|test[-_]\=number\|term[-_]\=switch\|take[-_]\=next[-_]\=clause\|tail[-_]\=call[-_]\=external\|tail[-_]\=call\|switch[-_]\=on[-_]\=type\|switch[-_]\=on[-_]\=term\|switch[-_]\=on[-_]\=structure\|switch[-_]\=on[-_]\=constant\|suspend[-_]\=flat\|sub\|struct[-_]\=type\|soft[-_]\=cut\|show[-_]\=term\|show[-_]\=goal\|set[-_]\=void\|set[-_]\=variable\|set[-_]\=value\|set[-_]\=local[-_]\=value\|set[-_]\=local\|set[-_]\=constant\|send3\|retry[-_]\=me[-_]\=else\|retry\|retract[-_]\=clause\|restore[-_]\=premises\|read[-_]\=arg\|put[-_]\=void\|put[-_]\=variable\|put[-_]\=var\|put[-_]\=value\|put[-_]\=unsafe[-_]\=value\|put[-_]\=structure\|put[-_]\=str\|put[-_]\=list\|put[-_]\=constant\|put[-_]\=const\|put[-_]\=abstraction\|push[-_]\=premise\|proceed\|planes\|otherwise\|noop\|neck[-_]\=cut\|multi[-_]\=indexed[-_]\=call\|mul\|move\|meta[-_]\=call\|list[-_]\=switch\|key[-_]\=switch\|key\|jump\|invoke\|integer[-_]\=type\|indexed[-_]\=call\|halt\|guard[-_]\=wait\|guard[-_]\=unorder\|guard[-_]\=unit\|guard[-_]\=order\|guard[-_]\=cut\|guard[-_]\=cond\|guard[-_]\=commit\|guard\|ground\|goto\|get[-_]\=variable\|get[-_]\=var\|get[-_]\=value\|get[-_]\=structure\|get[-_]\=str\|get[-_]\=local\|get[-_]\=list\|get[-_]\=level\|get[-_]\=constant\|get[-_]\=const\|get[-_]\=choice\|get[-_]\=abstraction\|fail\|execute[-_]\=apply\|execute\|eval\|enter\|end[-_]\=of[-_]\=premise\|end[-_]\=of[-_]\=head\|end[-_]\=of[-_]\=clause\|deallocate\|dbg[-_]\=snap\|cut\|create[-_]\=premise\|compute\|clause\|choice\|catch[-_]\=setup\|catch[-_]\=cleanup\|call[-_]\=external\|call[-_]\=builtin\|call[-_]\=apply\|call\|build[-_]\=compound\|atom[-_]\=type\|assert[-_]\=clause\|arithmetic[-_]\=is\|allocate\|add\)\>\%(-\|\s*:\)\@!/
syntax match wamNumber /-\=\<\%(0'\%(\\.\|''\|.\)\|0[xob]\x\+\|\d\+\%(\.\d\+\%(e[-+]\=\d\+\|inf\|nan\)\=\)\=\)/
syntax match wamRegister /\<[axyr]\d\+\>/
syntax match wamLabel /^\s*\%(label\s\+\)\=[[:alnum:]_$]\+\s*:\%(\S\+\/\d\)\@!/
syntax match wamDirective /\%(^\|:\)\@1<=\s*\.\a\w*/
syntax match wamParameter /\\\%(\w\+\|@\|()\)/
syntax region wamQuoted start=/'/ skip=/\\x\x\+\\\|\\\o\+\\\|\\.\|''/ end=/'/ oneline
syntax region wamQuoted start=/"/ skip=/\\./ end=/"/ oneline
syntax match wamComment /%.*/ contains=@Spell
syntax match wamComment /\%([#;]\|\/\/\)\%()\=\s*\/\d\|\d\+\>\)\@!.*/ contains=@Spell
syntax match wamIndicator /\%(\<\w\+:\)\=\%(\<\w\+\|'\%(\\.\|''\|[^'\\]\)*'\|[-+*\/\\^<>=~.?@#$&;,!]\+\)\s*\/\s*\d\+\%(@\w\+\)\=/
syntax region wamComment start=/\/\*/ end=/\*\// contains=@Spell
syntax sync minlines=200

highlight default link wamMnemonic Statement
highlight default link wamOtherInstruction Macro
highlight default link wamNumber Number
highlight default link wamRegister Type
highlight default link wamLabel Label
highlight default link wamDirective PreProc
highlight default link wamParameter Special
highlight default link wamQuoted String
highlight default link wamComment Comment
highlight default link wamIndicator Function

let b:current_syntax = "wam"
