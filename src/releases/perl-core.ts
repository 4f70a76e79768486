/**
 * Modules that come with Perl and are also released on their own, so that MetaCPAN names a distribution for them
 * which nixpkgs need not have. For the rest of Perl's own modules it answers `perl`; the commonest are here too.
 */
const modules = `
  perl autodie base bigint bytes constant experimental feature fields if integer lib locale mro open overload parent
  re strict subs threads threads::shared utf8 vars version warnings warnings::register
  Archive::Tar Attribute::Handlers AutoLoader B Carp Compress::Raw::Zlib Compress::Zlib Config CPAN::Meta
  CPAN::Meta::Requirements CPAN::Meta::YAML Cwd Data::Dumper Digest Digest::MD5 Digest::SHA DynaLoader Encode
  Encode::Alias English Env Errno Exporter ExtUtils::CBuilder ExtUtils::Install ExtUtils::MakeMaker ExtUtils::Manifest
  ExtUtils::ParseXS Fcntl File::Basename File::Copy File::Fetch File::Find File::Glob File::Path File::Spec
  File::Spec::Functions File::Spec::Unix File::stat File::Temp FileHandle Filter::Simple Filter::Util::Call FindBin
  Getopt::Long Getopt::Std HTTP::Tiny IO::Compress::Gzip IO::Dir IO::File IO::Handle IO::Select IO::Socket
  IO::Socket::INET IO::Socket::IP IO::Uncompress::Gunzip IO::Zlib IPC::Cmd IPC::Open3 JSON::PP List::Util
  Locale::Maketext Math::BigFloat Math::BigInt Math::Trig Memoize MIME::Base64 MIME::QuotedPrint Module::CoreList
  Module::Load Module::Load::Conditional Module::Metadata Net::Domain Net::FTP Net::SMTP Params::Check Pod::Escapes
  Pod::Man Pod::Simple Pod::Text Pod::Usage POSIX Safe Scalar::Util Socket Storable Sub::Util Symbol Sys::Syslog
  Term::ANSIColor Term::ReadLine Test Test::Builder Test::Harness Test::More Test::Simple Text::Abbrev Text::Balanced
  Text::ParseWords Text::Tabs Text::Wrap Thread::Queue Tie::File Tie::RefHash Time::HiRes Time::Local Time::Piece
  Time::Seconds Unicode::Collate Unicode::Normalize XSLoader
`;

export function comesWithPerl(module: string): boolean {
  return modules.split(/\s+/).includes(module);
}
