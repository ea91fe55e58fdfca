% Who gets a rent allowance, and how much. The policy and the applicants are made up.
%
% ?- eligible(ann).          % accepted, as is fay
% ?- allowance(ann, Amount).
% ?- eligible(bob).          % refused: the household earns too much
% ?- eligible(cy).           % refused: under age
% ?- eligible(dee).          % refused: owns a home
% ?- eligible(eli).          % refused: a document is missing
% ?- eligible(gus).          % refused: arrived too recently

%#pred eligible(P) :: '@(P) is eligible'.
eligible(P) :-
    applicant(P),
    adult(P),
    settled(P),
    low_income(P),
    \+ disqualified(P),
    documented(P).

%#pred allowance(P, A) :: '@(P) gets @(A) a month'.
allowance(P, Amount) :-
    eligible(P),
    rent(P, Rent),
    household_size(P, Size),
    Amount is min(Rent // 2, 200 + 75 * Size).

%#pred adult(P) :: '@(P) is an adult'.
adult(P) :- age(P, Age), Age >= 18.

%#pred settled(P) :: '@(P) is settled here'.
settled(P) :- years_resident(P, Years), Years >= 2.
settled(P) :- refugee(P).

%#pred low_income(P) :: 'the household of @(P) has a low income'.
low_income(P) :-
    household_income(P, Income),
    income_limit(P, Limit),
    Income =< Limit.

%#pred household_income(P, I) :: 'the household of @(P) earns @(I) a year'.
household_income(P, Total) :-
    aggregate_all(sum(Amount), (in_household(M, P), income(M, _, Amount)), Total).

%#pred income_limit(P, L) :: 'the income limit for @(P) is @(L)'.
income_limit(P, Limit) :-
    household_size(P, Size),
    Limit is 14000 + 6000 * Size.

%#pred household_size(P, N) :: 'the size of the household of @(P) is @(N)'.
household_size(P, Size) :- aggregate_all(count, in_household(_, P), Size).

%#pred in_household(M, P) :: '@(M) belongs to the household of @(P)'.
in_household(P, P).
in_household(M, P) :- lives_with(M, P).

%#pred disqualified(P) :: '@(P) is disqualified'.
disqualified(P) :- owns_home(P).
disqualified(P) :- savings(P, Savings), Savings > 16000.

%#pred documented(P) :: '@(P) has handed in every document'.
documented(P) :- forall(required(Document), handed_in(P, Document)).

%#pred required(D) :: 'the @(D) is required'.
required(passport).
required(lease).

% The applications.

%#pred applicant(P) :: '@(P) has applied'.
applicant(ann).
applicant(bob).
applicant(cy).
applicant(dee).
applicant(eli).
applicant(fay).
applicant(gus).

%#pred age(P, A) :: '@(P) is @(A) years old'.
age(ann, 34).
age(bob, 41).
age(cy, 17).
age(dee, 67).
age(eli, 25).
age(fay, 29).
age(gus, 52).

%#pred years_resident(P, Y) :: 'the number of years that @(P) has lived here is @(Y)'.
years_resident(ann, 6).
years_resident(bob, 41).
years_resident(cy, 17).
years_resident(dee, 30).
years_resident(eli, 3).
years_resident(fay, 0).
years_resident(gus, 1).

%#pred refugee(P) :: '@(P) is a refugee'.
refugee(fay).

%#pred lives_with(M, P) :: '@(M) lives with @(P)'.
lives_with(ivy, ann).
lives_with(joe, ann).
lives_with(kim, bob).

%#pred income(P, S, A) :: '@(P) gets @(A) a year in @(S)'.
income(ann, wages, 21000).
income(ann, child_benefit, 2400).
income(bob, wages, 19000).
income(kim, wages, 15500).
income(dee, pension, 12000).
income(eli, wages, 16500).
income(fay, wages, 9000).
income(gus, wages, 14000).

%#pred rent(P, R) :: '@(P) pays @(R) a month in rent'.
rent(ann, 950).
rent(bob, 1100).
rent(cy, 400).
rent(eli, 620).
rent(fay, 480).
rent(gus, 700).

%#pred savings(P, S) :: '@(P) has @(S) in savings'.
savings(ann, 3200).
savings(dee, 9000).

%#pred owns_home(P) :: '@(P) owns a home'.
owns_home(dee).

%#pred handed_in(P, D) :: '@(P) has handed in the @(D)'.
handed_in(ann, passport).
handed_in(ann, lease).
handed_in(bob, passport).
handed_in(bob, lease).
handed_in(cy, passport).
handed_in(cy, lease).
handed_in(dee, passport).
handed_in(eli, passport).
handed_in(fay, passport).
handed_in(fay, lease).
handed_in(gus, passport).
handed_in(gus, lease).

% How the conditions read when they are not met.

%#pred not allowance(P, _) :: '@(P) gets no allowance'.
%#pred not applicant(P) :: '@(P) has not applied'.
%#pred not low_income(P) :: 'the household of @(P) does not have a low income'.
%#pred not documented(P) :: '@(P) has not handed in every document'.
%#pred not handed_in(P, D) :: '@(P) has not handed in the @(D)'.
%#pred not owns_home(P) :: '@(P) does not own a home'.
%#pred not savings(P, S) :: '@(P) does not have @(S) in savings'.
%#pred not income(P, S, A) :: '@(P) does not get @(A) in @(S:kind of income)'.
%#pred not rent(P, R) :: '@(P) does not pay @(R) in rent'.
%#pred not lives_with(M, P) :: '@(M) does not live with @(P)'.
