#!/bin/sh
# Copies a site's current release to a replica that may be serving. Run it on the replica, one run at a time:
#
#     sh replicate.sh main.example.org:/srv/tapian /srv/tapian
#
# A run that breaks off leaves the replica on the release that it had.
set -eu

fail() { echo "replicate.sh: $1" >&2; exit 2; }
# Files of two releases may have one size and be written in one second, so times are compared exactly.
copy() { rsync --recursive --times --modify-window=-1 "$@"; }

[ $# -eq 2 ] || fail "give the site to copy from, and the replica's folder"
[ ! -e "$2/catalogue.sqlite" ] || fail "$2 holds a catalogue, so it is no replica"
mkdir -p "$2/releases"
site=${1%/}
replica=$(cd "$2" && pwd)
releases=$replica/releases

# 1. Settle which release to copy, since another may be published meanwhile.
copy --ignore-times "$site/releases/CURRENT" "$releases/CURRENT.next"
new=$(cat "$releases/CURRENT.next")
case $new in '' | *[!0-9]*) fail "$site/releases/CURRENT names no release" ;; esac
old=$(cat "$releases/CURRENT" 2>/dev/null || true)
[ -e "$releases/$old/release.json" ] || old=

if [ "$new" = "$old" ]; then
    rm "$releases/CURRENT.next"
    differs=$(rsync --dry-run --checksum --out-format=%n "$site/releases/$new/release.json" "$releases/$new/")
    [ -z "$differs" ] || fail "the site has another release $new than this replica; run tapian rebuild there"
else
    # 2. The release, sharing files with the last. Pruning removes release.json first, so it proves the rest whole.
    copy --delete --exclude=/release.json ${old:+"--link-dest=$releases/$old"} "$site/releases/$new/" "$releases/$new/"
    copy --ignore-times "$site/releases/$new/release.json" "$releases/$new/"

    # 3. The tiles of scans, the settings and the overlay. Never catalogue.sqlite, which holds the private values.
    copy --delete --exclude=/images/tiles/unfinished --include=/images/ --include='/images/tiles/***' --exclude='*' \
        "$site/" "$replica/"
    copy --delete --include=/tapian.toml --include='/ontology/***' --include='/vocab/***' --include='/shapes/***' \
        --include='/mapping/***' --include='/service/***' --exclude='*' "$site/" "$replica/"

    # 4. The switch, in one step, once all is on the disk.
    sync -f "$releases"
    mv "$releases/CURRENT.next" "$releases/CURRENT"

    # 5. The release before stays, for the requests that are still reading it.
    for folder in "$releases"/[0-9]*; do
        case ${folder##*/} in "$new" | "$old") ;; *) [ -z "$old" ] || rm -rf "$folder" ;; esac
    done
fi

# 6. The dumps, which may be exported at any time.
copy --delete-after --delay-updates --include=/dumps/ --include='/dumps/[0-9]*/***' --exclude='*' "$site/" "$replica/"
