@sites
Feature: Sites and reinstatements

  @req:streetmanager.site.registered
  Scenario: A site shows its latest reinstatement
    Given a minor permit that is closed
    When the promoter registers a permanent site
    Then the work shows that site
    And the site is permanent
    And the site is 0.6 m deep
    When the promoter reinstates the site deeper
    Then the site has 2 reinstatements
    And the site is 1.51 m deep
    And the site is an excavation

  @req:streetmanager.site.needs-works
  Scenario: Nothing is reinstated before the works start
    Given a minor permit that is granted
    When the promoter tries to register a permanent site
    Then it is refused
    And the work has not changed

  @req:streetmanager.site.needs-works
  Scenario: No excavation is reinstated where none was asked for
    Given works in progress whose permit asked for no excavation
    When the promoter tries to register a permanent site
    Then it is refused

  @req:streetmanager.site.parties
  Scenario: A work's sites are its promoter's alone
    Given a minor permit that is in progress
    And the promoter registers a permanent site
    When the stranger tries to register a permanent site
    Then it is refused
    When the stranger tries to delete the latest reinstatement
    Then it is refused
    And the work has not changed

  @req:streetmanager.site.validation
  Scenario Outline: The promoter cannot register <site>
    Given a minor permit that is in progress
    When the promoter tries to register <site>
    Then it is refused
    And the work has not changed

    Examples:
      | site                            |
      | a site for next week            |
      | a site for last week            |
      | a site with no depth            |
      | a site 100 m wide               |
      | bar holes without counting them |

  @req:streetmanager.site.guarantee @control
  Scenario Outline: The guarantee of <site>
    Given the clock is set to <day>T09:00:00Z
    And a minor permit that is in progress
    When the promoter registers <site>
    Then the guarantee ends on <end>

    Examples:
      | site               | day        | end        |
      | a site 1.5 m deep  | 2018-06-13 | 2020-06-12 |
      | a site 1.51 m deep | 2018-06-13 | 2021-06-12 |
      | an interim site    | 2018-10-26 | 2019-04-25 |

  @req:streetmanager.site.remedial
  Scenario: Only a remedy of the base courses renews the guarantee
    Given a minor permit that is in progress
    And the promoter registers a permanent site
    When the promoter reinstates the site deeper, as no remedy
    Then the guarantee ends as before
    When the promoter reinstates the site deeper, as a surface remedy
    Then the guarantee ends as before
    When the promoter reinstates the site deeper, as a remedy of the base
    Then the guarantee ends later
    When the promoter tries to reinstate the site as a remedy, with no word on the base
    Then it is refused

  @req:streetmanager.site.interim-needs-permit
  Scenario: An interim site is made permanent under a new permit
    Given a minor permit that is closed
    And the promoter registers an interim site
    When the promoter tries to reinstate the site permanently
    Then it is refused
    And the site is interim
    When the promoter applies for a further permit
    And the promoter starts the works
    And the promoter reinstates the site permanently
    Then the site is permanent

  @req:streetmanager.site.deletion
  Scenario: A site falls back on its earlier reinstatement, and goes with its last
    Given a minor permit that is in progress
    And the promoter registers a permanent site
    And the promoter reinstates the site deeper
    When the promoter deletes the latest reinstatement
    Then the site has 1 reinstatement
    And the site is 0.6 m deep
    When the promoter reinstates the site deeper
    And the promoter deletes the earlier reinstatement
    Then the site has 1 reinstatement
    And the site is 1.51 m deep
    When the promoter deletes the latest reinstatement
    Then the site is gone, and the history tells of its deletion

  @req:streetmanager.site.final
  Scenario: The final site is declared once there is an excavation site
    Given a minor permit that is in progress
    When the promoter tries to declare the final site registered
    Then it is refused
    When the promoter registers a permanent site
    Then the final site is not registered
    When the promoter declares the final site registered
    Then the final site is registered

  @req:streetmanager.site.final
  Scenario: A site is itself the final one
    Given a minor permit that is in progress
    When the promoter registers a site as the final one
    Then the final site is registered

  @req:streetmanager.site.binds-the-work
  Scenario: What has been reinstated was started, and was dug
    Given a minor permit that is in progress
    And the promoter registers a permanent site
    When the promoter tries to revert the start
    Then it is refused
    When the promoter tries to report that nothing was dug
    Then it is refused
    And the work has not changed

  @req:streetmanager.site.binds-the-work
  Scenario: Immediate works that have been reinstated cannot be cancelled
    Given an urgent permit that is submitted
    And the promoter registers a permanent site
    When the promoter tries to cancel the permit
    Then it is refused
    And the work has not changed

  @req:streetmanager.site.subsumed
  Scenario: A site is subsumed by another
    Given a minor permit that is in progress
    And the promoter registers a permanent site
    When the promoter subsumes the site
    Then the site is subsumed

  @req:streetmanager.site.non-notifiable
  Scenario: Bar holes get a works record of their own
    When the promoter registers bar holes that needed no permit
    Then the works are non-notifiable
    And the site is of bar holes

  @req:streetmanager.site.inspection-units
  Scenario: Reverting a stop takes back its inspection units
    Given a minor permit that is in progress
    And its inspection units are noted
    When the promoter stops the works
    And the promoter reverts the stop
    Then its inspection units are as noted

  @req:streetmanager.site.due
  Scenario: A reinstatement is due from the stop until it is registered
    Given a minor permit that is closed
    Then the work is in the list of reinstatements due
    When the promoter registers a site as the final one
    Then the work is outside the list of reinstatements due
    When the promoter tries to ask for the reinstatements due with no due date
    Then it is refused

  @req:streetmanager.site.expiring @control
  Scenario: An interim site is listed as expiring from the next day
    Given the clock is set to 2025-06-03T09:00:00Z
    And a minor permit that is in progress
    When the promoter registers an interim site
    And the clock advances by 1 day
    Then the work is in the list of expiring interims
    And the work is in the CSV of expiring interims
