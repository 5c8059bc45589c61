# Prints the code and line of each diagnostic of main.wam. Fails unless errors, and only errors, refuse the file.
wam-as --message-format json main.wam 2> report.json
status=$?
sed -E 's/^[{]"code":"([A-Z0-9]+)"/\1 /; s/"related".*//; s/ .*"line":([0-9]+).*/ \1/' report.json
if grep -q '"severity":"error"' report.json; then
    test $status -eq 2 && test ! -e main.wo
else
    test $status -eq 0
fi
