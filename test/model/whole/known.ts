/** Scenarios that have failed in the past, by what they now show. */
export const KNOWN = {
  'a push during a reload keeps what the reload brings':
    '1 stream: network steady; A show list; wait 200; A hide list; elsewhere add 0; A show live; wait 200; A show list; wait 100; elsewhere add 0',
  'a bulk edit, a tuple, a window and a total end as the server has them':
    '1 stream fresh: network steady; A show shapes + show live; settle; A hide live; elsewhere add 0; A show live; wait 200; vote; A refetch shapes; wait 100; elsewhere label 5; elsewhere like 5; elsewhere add 0',
  'a push during the first load is kept':
    '1 stream: network steady; A show live; wait 200; A show list; wait 100; elsewhere add 0',
  'loads land amid invalidations': '1: A show list; A traffic invalidations nothing',
  'a page comes amid edits': '1: A show feed; A traffic edits page',
  'polls run amid pushes': '1 stream poll: A show list + show live; A traffic pushes nothing',
  'a row that two tabs are pushed shows once':
    '1 tabs stream naive: A show live + show list; B show live + show list; settle; elsewhere add 0; wait 100; elsewhere add 0; wait 100; elsewhere add 0',
  'edits of lists of two depths cost no request':
    '1 tabs: A show feed; B show feed; settle; B next; A traffic edits nothing',
  'a count that is pushed during a write ends right':
    '1 stream trusting: A show list + show live; settle; A write direct like 5 ok',
  'a spinner over a failing child does not loop': '1: A show spinner; A signOut',
  'a device that wrongly says offline still retries':
    '1 retry: network offline; A show list; wait 700; network lying',
  'a refresh does not outlive its session':
    '1 auth: network steady; A show list; wait 200; expire; A refetch list; wait 200; A signIn bob',
  "an old tab does not send the next user's writes":
    '1 outbox: A show list; B show list; settle; network offline; B signIn bob; B write kept add 0 ok; wait 100; B close; network fast',
  'a suspended screen waits after a sign-out elsewhere':
    '1 tabs: A show suspense; settle; B signOut',
  "an old tab's failed refresh leaves the next user's writes":
    '1 auth outbox: A show list; B signIn bob; B write kept add 0 stuck; wait 100; A revoke + refetch list',
  "a write's promise does not cross a sign-out": '1: A write direct like 5 ok; A signIn bob',
  'an autosave does not cross a sign-out': '1: A show editor; A type; A signIn bob',
  "a server's state does not cross a sign-out": '1 hydration: render; A signIn bob; A hydrate',
  'clearing on a 401 does not loop': '1 clearOn401: A show list; A signOut',
  'a revealed Activity shows nothing of the last user':
    '1 activity: A show list; settle; A hide list; A signIn bob; A show list',
  'a stored list keeps its depth':
    '1 persist: network steady; A show feed; settle; A next; settle; A reload',
  'a route starts offline from stored data':
    '1 persist: A show list; settle; A hide list; network offline; A reload route; wait 1100',
  'a row stays deleted while another write is stuck':
    '1 persist outbox: network steady; A show list; settle; A write kept label 5 stuck; A write direct remove 3 ok; settle; A reload',
  'an unsent edit shows in a query of two sources, offline':
    '1 persist outbox: A show summary; settle; network offline; A write kept label 5 ok; wait 300; A reload; wait 1100',
  'a state from before a write reloads':
    '1 hydration fresh: render; A write direct like 5 ok; settle; A hydrate',
  'an empty previous page does not end the list':
    '1: A show feed; settle; A previous; settle; A refetch feed',
  'a removal and a change of an entity do not end the list':
    '1 entities trusting: A show feed + show detail; settle; A write direct remove 4 ok; settle; vote; A refetch detail',
  'a row that a pending write has added catches up when that ends':
    '1 entities: A show list; settle; network steady; A write direct add 0 ok; wait 80; vote; network fast; A show feed',
  'a kept write of a displaced user does not freeze its entries':
    '167 outbox: B show feed; B signIn bob; A signIn ann; B write kept remove 3 refused bare; B write direct like 2 ok',
  'a kept write that is shown again does not repeat the row that it has added':
    '810 outbox: A show feed; B show detail; wait 700; A write kept add 0 ok bare; wait 100; A reload route; wait 30',
  "a kept write still shows after another tab's clear":
    '338 tabs outbox: A show summary; B show spinner; A reload crash; A clear; B write kept label 5 ok bare',
  'a write that another tab has delivered does not flicker':
    '548 tabs outbox: A show list + show feed; B show feed; wait 100; B write kept label 5 stuck bare; B invalidate all; B write kept remove 1 lost',
  'a spinner over a paused child does not loop':
    '7084 retry: B show spinner; network offline; wait 1100',
  "another tab's result does not replace one that is built on newer sources":
    '5381 tabs hydration fresh: A show summary; B show summary; render; A traffic edits nothing; wait 100; B reload rendered',
  "another tab's result of old sources does not outrank a load of their entities":
    '5930 tabs entities: A show list + show feed; B show summary; wait 700; elsewhere label 2; vote; A reload route',
  "another tab's result does not hide a pending edit of its source":
    '7432 tabs slowHeaders: A show summary + show spinner; B show feed + show detail + show summary; wait 700; A write queued label 5 ok + write queued remove 3 ok; wait 1100',
  'a sign-in is news to a tab whose user has come back meanwhile':
    '9713 tabs: A navigate; B signIn bob; B signIn ann; wait 1; A signIn bob',
  'an edit of an entity that was still loading is not lost':
    '10280 entities entityEdits trusting: A show list; A write direct like 2 ok bare',
  "a push during the first load outlasts another tab's older reply":
    '11504 tabs outbox stream: A show list + show detail + show live; B show list; B write kept label 2 ok bare; wait 30; wait 100; elsewhere add 0',
  'a kept like that a later one has overtaken still counts':
    '13589 outbox entities slowHeaders: A write kept label 2 ok bare + show list + write kept like 2 ok bare; A write direct like 2 ok',
  'so does one that edits the entity':
    '11885 outbox entities entityEdits: A show summary; network lying; A write kept like 5 lost; A write queued like 5 ok bare',
  "an entity's pending edit does not freeze a query that is built on its holder":
    '13821 outbox entities entityEdits: A show summary; wait 300; A write kept label 2 lost bare; network lying; A write kept add 0 ok bare; wait 1100',
  'a push that changes nothing does not lose to an older reply':
    '20806 outbox stream: A show list + show live; B show spinner; A reload; A invalidate all; wait 30; A write direct remove 1 refused bare; wait 30; A write kept add 0 lost bare; wait 100; wait 700; A write kept like 5 ok; wait 300; wait 100; elsewhere like 5',
  "a late push of an entity does not hide the reply's newer copy":
    '21450 stream entities: A show feed + show live; wait 700; elsewhere add 0; vote; A refetch feed',
  "another tab's outdated reply does not outrank a write's result":
    '21391 tabs outbox entities entityEdits: B show detail; B invalidate all; B write kept label 5 stuck bare; A write kept remove 3 ok bare + write queued label 5 ok',
  'the repeated result of a resent write does not outrank a newer load':
    '9506 outbox entities: B show summary; A traffic edits nothing; B write kept label 5 ok; wait 100; vote; B reload rendered; wait 300',
  'of two replies in one millisecond, another tab takes the later':
    '23150 tabs stream entities trusting: A show list + show detail; B show list + show live; wait 700; B write direct like 5 ok; A write direct add 0 ok',
  'a sign-out that leaves at once is finished by the next visit':
    '122437 persist: A show list; wait 30; wait 30; wait 30; A reload route; A signOut; A reload',
  'an outdated reply does not undo what another load has brought meanwhile':
    '120519 entities: A show list + show detail; A invalidate list; A write direct label 5 ok bare; wait 100',
  "another tab's older data is stale after a write that found nothing to edit":
    '107488 tabs entities entityEdits fresh trusting: B show summary; wait 700; B write direct label 5 ok; A write queued label 2 ok',
  'a push for an entry that is still in storage is not lost':
    '104900 persist stream auth fresh: A show feed + show detail + show summary + show live; wait 300; A write direct remove 4 ok; expire; wait 100; wait 100; A reload crash; A hide feed',
  "another tab's edit finds its page in a list that begins elsewhere":
    '113710 tabs stream entities fresh: A show feed + show summary + show live; wait 700; A next; B write queued like 5 ok; A previous; wait 700; elsewhere add 0',
  "another tab's older data is stale after a push that found nothing to edit":
    '130404 tabs stream fresh: B show live; A show summary + invalidate all; wait 100; elsewhere label 2',
  "another tab's older reply does not undo a push that changed nothing":
    '133098 persist tabs outbox stream naive: A show live; B show feed + show summary + show live + show spinner; A show feed; wait 100; elsewhere remove 4',
  'a pending edit that had no effect shows once its entity goes back':
    '131073 tabs outbox entities entityEdits: A show summary; B show detail; A write kept label 5 lost',
  'what another tab stores just after a sign-out is not restored':
    '133975 persist tabs: A show feed + show detail + show suspense; B show feed + show summary; wait 100; A signOut',
  'amid invalidations, the later load of an entity wins':
    '138141 entities: A show list + show feed; A traffic invalidations page',
  "another tab's rerun on old sources does not replace a newer result":
    '139989 persist tabs entities entityEdits fresh: A show summary; B show detail + show summary; A traffic edits nothing; B reload route; A reload route; A write direct label 5 ok',
  'a finished edit of an entity is stored without the kept ones that it has overtaken':
    '120822 persist outbox entities entityEdits: A show summary; A write kept remove 4 ok bare + write kept like 2 stuck; A write queued remove 3 ok bare + write kept like 2 ok; wait 100; wait 100; A write kept label 2 refused + write direct like 2 ok bare; wait 30; wait 300; B reload route',
  'a refused write leaves no trace in the entity of one that has overtaken it':
    '137627 outbox entities: A show summary; wait 700; A write kept remove 1 lost bare; A write kept like 5 refused bare; wait 30; A write direct like 5 ok bare',
  'an edit that has counted twice in a page is not left in other queries':
    '136077 entities fresh trusting: A show list + show feed; wait 700; A write direct remove 1 ok bare; A hide list; A next; A write kept like 2 ok bare + write kept add 0 ok bare; A show summary + write direct like 5 ok bare',
  'a reply that loses to a count from an older value loads again':
    '138109 outbox entities entityEdits trusting: A show detail; A traffic pushes reload; A write kept like 5 stuck bare',
  'a query of two sources shows an edit of one while the other is offline':
    '137399 outbox retry: A show summary; wait 700; network offline; A invalidate all; A write kept remove 4 ok; wait 1100',
  "an edit of an entity does not keep a restored result from its source's edits":
    '136089 persist outbox entities entityEdits: A show summary; wait 700; A write kept like 5 ok; network lying; A reload; A write kept add 0 ok bare; wait 1100',
  'nor does one that was made before it was restored':
    '136089 persist outbox entities entityEdits: A show summary; wait 700; A write kept like 5 ok; network lying; A reload; A write kept add 0 ok bare + write kept label 5 refused; wait 1100',
  "a tab that comes back sends again, though the next user's tab has closed":
    '1 outbox tabs: A show list; B show list; settle; B signIn bob; B close; A signIn ann; A write kept like 2 ok',
  'a write with no reply restarts a first load that may bring its entity':
    '46095 outbox entities entityEdits trusting: A show feed; A reload; A write direct label 5 lost bare',
  'rows that two tabs add at once end in one order':
    '53961 tabs trusting: A show feed; B show editor; A write direct like 2 lost bare; A reload rendered; wait 300; B write direct add 0 ok; A write direct add 0 ok',
  "another tab's slow load does not undo the entities of a later one":
    '69186 tabs entities: A show feed + show summary; B show feed; wait 700; A write direct like 5 ok; A write queued like 2 ok bare; B next; wait 100; wait 300; A write direct label 2 ok; A reload crash',
  'an edit that has counted twice in another tab is not left in entities':
    '24731 tabs outbox stream entities trusting slowHeaders: A show list + show detail + show live; B show summary; wait 700; A write queued remove 4 ok bare; A write kept remove 4 ok bare; A write direct like 2 refused; wait 300; A write direct like 5 ok bare',
  "another tab's outdated reply does not make valid data stale":
    '39318 tabs outbox stream: A show summary; B show list + show feed + show summary + show live; wait 700; B write queued like 2 ok bare; A hide summary; wait 700; B write direct like 5 ok; A reload route; B traffic edits nothing',
  'a kept edit that had no effect shows once a later one is refused':
    '32004 tabs outbox entities entityEdits: A show feed + show summary + show editor; B show list + show detail + show summary + show editor; wait 700; B write kept like 2 stuck; B write kept label 5 refused + write kept remove 3 ok bare; wait 300; B type; B reload; A traffic edits page; B type; wait 1100; A write kept label 5 ok bare; A type; wait 30; wait 100; wait 100; A reload crash; wait 10; wait 100; A write direct label 5 refused',
  "a load starts over when another tab's list begins at another page":
    '99991 tabs outbox: A show feed; B show feed; wait 700; B reload; A previous; A write kept add 0 ok',
  'a state from before a write reloads, though nothing cached held the entity that it edited':
    '317066 hydration entities entityEdits fresh trusting: A write direct like 2 ok; render; wait 300; A hydrate',
  "another tab's late push does not undo a newer reply for good":
    '312062 tabs stream: A show feed + show detail; B show summary + show live; wait 700; elsewhere remove 4; wait 30; B write direct like 5 ok; elsewhere add 0; A reload; vote',
  "another tab's write does not restart the reload that it has caused":
    '302386 persist tabs entities entityEdits: B show feed + show summary; wait 700; A write direct like 2 ok bare; A write direct add 0 ok bare; A write direct remove 1 ok; A write direct label 5 ok; A write direct remove 1 ok; B write direct remove 1 ok bare',
  'a quick reply after a clear shows the unsent writes of the same user':
    '326415 persist outbox: A show summary; A write kept remove 4 ok; wait 300; A write kept remove 1 ok; A clear',
  'an edit that only repeats a reply reloads nothing':
    '442013 tabs entities: A show list; B traffic edits reload',
  'a clear on a 401 does not loop under an unsent write':
    '467369 tabs outbox clearOn401: A show editor; B show list; wait 700; A write kept like 5 ok; B signOut; A follow; A signIn ann',
  'a repeated result does not undo a write that has overtaken it':
    '468987 outbox entities: A show summary; A write kept like 5 lost; A write queued like 5 ok',
  "another tab's slow reply, once stored, does not undo a later load":
    '493555 persist entities: A show feed + show detail + show summary; B show list + show feed; wait 700; B next; A reload route; wait 300; elsewhere like 2; B reload rendered; A invalidate feed',
  'a tab that is slow to open the outbox does not displace a later sign-in':
    '411900 outbox: A show detail; B show summary; wait 1; A signIn bob; wait 30; A clear + write kept label 5 ok bare; wait 100; B close',
  'a reply that is merged with a push keeps its newer entities':
    '558138 stream entities: B show feed + show live; wait 700; B write queued like 2 ok; A write direct remove 1 refused bare; elsewhere like 2; A write queued label 5 ok bare; B write direct label 2 ok bare; wait 10; B show detail; wait 1100',
  "another tab's draft of a row does not outrank the reload for good":
    '517315 tabs entities: A show feed + show detail; B show detail + show summary; wait 700; B write queued remove 3 ok; A write direct add 0 ok bare; wait 30; vote; wait 300',
  "another tab's reply does not undo a push that came during this tab's own load":
    '671425 tabs stream: A show list + show live; B show detail + show summary + show live; wait 100; A write direct remove 1 ok; A write direct remove 3 ok bare; A reload; A reload rendered; A write queued add 0 ok; B write direct like 5 ok; A write direct like 2 ok bare; wait 1100',
  'a late push is not passed on in a reply, to a tab that has that stream':
    '659994 tabs stream entities poll slowHeaders: A show list + show feed + show detail + show live + show editor; B show feed + show summary + show live; wait 700; wait 1100; A write queued like 5 ok; wait 700; A write direct label 5 ok bare; A type; wait 300; wait 300; elsewhere label 5; wait 300',
  "a tab's outbox does not yield to a sign-in from before it opened":
    '13637 outbox stream: A show live; wait 100; A signIn bob; A reload; A signIn ann; A reload route; A write kept add 0 ok bare',
  'stored data that comes after an updater found none does not outrank the reply':
    '6002209 persist stream: A show summary + show live; wait 700; A write queued remove 3 ok; A write direct like 5 ok; vote; A reload',
  "another tab's reply from before an invalidation does not make restored data fresh":
    '6001537 persist tabs stream entities entityEdits fresh cookie: A show feed; A write queued remove 1 lost bare; A write direct like 5 ok; B write direct like 5 ok; A reload; B write direct label 5 refused + show live; B write queued like 5 ok; B write direct add 0 ok; A reload rendered; wait 30; B reload rendered; A write direct label 2 lost bare; wait 1100',
  "a load from before a user was assumed brings nobody else's data":
    '6009401 tabs cookie: A show summary; B write direct add 0 ok bare; A invalidate all; B write direct add 0 ok + write queued add 0 ok; wait 100; cookie bob; network offline; A reload; wait 100',
  'a push during a write does not undo its edit of an entity':
    '7000894 stream entities cookie: A show feed + show live; wait 700; elsewhere label 5; A write direct label 5 ok; wait 300',
  'nobody is assumed once the server has answered other requests':
    '7005202 cookie: A show summary; wait 700; cookie bob; network offline; A reload; wait 100; network mixed; A write direct like 5 ok',
  "a reconnect does not put off the refetch of an unused entry's guess":
    '7012318 tabs fresh: B show feed; A show summary; A traffic edits reload; wait 700; network lying',
  "another tab's reply is not merged into a load as if it were an edit":
    '56795 tabs: A show feed; B show feed; wait 300; A invalidate all; A write kept label 2 refused + next; wait 300; B write direct add 0 ok',
  "a reply that agrees with an entity's edit may still lack it":
    '9003795 entities entityEdits trusting: A show detail; wait 700; A write direct like 5 ok bare; elsewhere like 5; A show feed',
  'a page that resumes after a pause starts over for a write':
    '7009214 retry cookie: B show feed; wait 700; network offline; B next; wait 700; B write direct like 2 ok bare',
  'a sign-in does not wait for a kept write that waits for the network':
    '10004228 outbox cookie: network offline; B write kept add 0 ok; A write direct add 0 ok + write kept remove 1 lost; B follow; wait 700; B signIn bob',
  "what has loaded under an unknown cookie does not pass for an assumed user's":
    '10013232 persist cookie: A show list; wait 700; A write direct label 5 ok bare; cookie bob; A show summary + invalidate all; network offline; A reload; wait 100',
  'a query that reruns on restored sources has them load':
    '11016041 persist cookie: A show summary; wait 700; network down; A reload; elsewhere add 0; A reload rendered; wait 100',
  "a write that has shown as an assumed user's does not go to another":
    '12004017 outbox cookie: A show feed; wait 100; network offline; wait 100; A reload; A write kept label 2 ok; wait 700; cookie bob',
  'stored data does not take the place of data that a write has changed':
    '12005302 persist cookie: A show feed + show editor; wait 700; A reload; A type; network offline; A write direct label 2 ok bare; wait 100',
  "a write made just after a sign-in is not taken for the next user's":
    '12005735 outbox cookie: B signIn ann; B follow; settle; B signIn bob; wait 300; B write kept like 5 ok',
  'a sign-out stops waiting for a kept write when the network goes':
    '12024697 outbox poll cookie: A show list; B write kept label 5 ok + signOut; A signIn ann; network offline; wait 100; wait 700',
  'a count over a reply that hides an earlier write does not outrank the others':
    '13008690 outbox entities slowHeaders: B show list; wait 700; B write kept like 5 ok; B show detail; B write kept like 5 lost bare',
  'nor does a label':
    '8004797 outbox entities: A show feed; wait 700; A write kept add 0 refused; A write kept label 5 ok + navigate; wait 30; A write direct label 5 ok',
  "nobody is assumed when the network goes after the server's first reply":
    '13047414 persist entities cookie: B show detail; wait 700; cookie bob; B reload rendered; wait 100; network offline; wait 1100',
  "nor after a stream's":
    '15001666 outbox stream cookie: A show live; A write kept label 5 lost bare; wait 700; cookie bob; A reload; wait 100; elsewhere add 0; network down; wait 700',
  'an assumed user gets no entity that had loaded before':
    '15023315 persist outbox entities retry cookie: A show list + show feed; B show editor; wait 700; network offline; cookie bob; A reload rendered; wait 100; B write kept add 0 ok bare; network down; wait 100; wait 100; network offline; A reload; wait 100',
  'a kept write that has been sent does not count as unapplied when an earlier one turns up':
    '15004864 outbox: A show spinner; B show spinner; wait 700; A write kept add 0 refused; B reload; A write kept like 5 ok bare + write kept like 5 ok; wait 300; wait 700; B close; B navigate; wait 1; A write kept like 5 ok; B write kept remove 4 ok bare; A write kept label 5 ok bare; A blur',
  'two writes that pick one position are both kept':
    '15025901 tabs outbox: B write kept remove 3 ok bare; wait 100; A write kept label 2 ok; A reload crash; B write kept label 5 ok bare; A write kept add 0 stuck',
  'a page that includes a finished write does not count it twice for good':
    '16014726 outbox trusting cookie: A show feed; A write kept like 2 refused; A write direct add 0 lost; wait 100; wait 100; A write direct label 5 refused; A write direct like 2 ok; A next; wait 300; A next',
  "another tab's built query does not outrank a push":
    '17000577 tabs stream entities fresh: A show live; B show summary; wait 700; elsewhere label 2; B refetch summary',
  'a finished edit does not outrank a later page when one under it ends':
    '17004380 outbox stream entities retry: A show feed + show summary; wait 700; A write queued add 0 lost; A previous; A next; network flaky; A show live; A write queued remove 3 ok + write kept like 2 ok; wait 1100',
  'an edit of a copy that is behind does not outrank the others':
    '17016571 outbox entities: A show list; A write kept label 2 ok bare; A write kept label 5 ok bare; wait 100; A show detail; A write direct label 5 ok',
  "a tab whose stream is connecting refetches for another's push":
    '16006107 tabs stream entities entityEdits: A show feed + show live + show suspense + show editor; B show feed + show detail + show live; A type; B write queued label 5 ok bare',
  "an entity's edit shows on stored data that agrees with another write's result":
    '16004335 persist entities entityEdits: A show list; B show list; wait 100; A write queued label 5 ok + write queued like 5 ok',
  "and on another tab's":
    '15020168 tabs outbox entities entityEdits: A show summary; wait 300; A write kept label 5 ok; B reload; A write kept like 5 lost bare',
  'tabs that come to differ amid edits refetch only a few times':
    '9002263 tabs entities: A show list + show feed; B show detail; wait 100; elsewhere label 2; A traffic edits page',
  'a route waits for an assumed user though the question starts over':
    '18005832 persist cookie: A show summary; wait 700; network offline; A reload; A reload route; A signIn ann; wait 300; wait 300',
  "a follow-up that went in nobody's name does not land as an assumed user's":
    '18018993 cookie: A show detail; A reload; wait 100; cookie bob; network offline; A invalidate all; A reload; A invalidate all; wait 30',
  'a copy that hides a write is not the surer one':
    '20032241 persist outbox entities: A show detail; B show suspense; A write direct like 2 ok + write kept label 5 ok bare; A write queued like 5 ok; A show list',
  'a tried write that is no longer first holds back a refetch for a while only':
    '20043096 persist tabs outbox: A show list; B write kept remove 3 stuck; wait 10; A write kept like 2 refused; wait 100; B write direct like 5 ok',
  'and so does one whose user has been displaced':
    '20005402 outbox slowHeaders: B show shapes; A show list; A signIn bob + write kept add 0 refused; wait 300; elsewhere label 5',
  'a copy that has hidden an earlier write is not the surer one':
    '21072352 entities: A show detail + show summary; A write direct label 2 ok; wait 700; A write direct remove 4 refused; A write queued add 0 ok; A reload; wait 100; A write direct add 0 ok; A write queued like 5 ok; A write direct like 2 ok bare; wait 100; A write direct like 5 ok',
  "another tab's built query does not outrank the same one, built here on a push":
    '22087537 tabs stream fresh: A show live; B show summary + show live; settle; elsewhere label 2; wait 1; B refetch summary; A show summary',
}
